"""The Streamlit dashboard: widgets and layout, no arithmetic."""
