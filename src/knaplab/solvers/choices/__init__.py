"""Any problem as choices with sparse columns: the form on which `beam` and `local` work."""
