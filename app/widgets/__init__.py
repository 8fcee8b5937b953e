"""What the pages share: widgets and layout, no arithmetic."""
