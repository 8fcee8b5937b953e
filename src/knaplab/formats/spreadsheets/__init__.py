"""What XLSX, ODS and XLS files say of their cells besides the values, which fastexcel reads."""
