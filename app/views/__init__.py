"""One module a page. (Streamlit would take over a folder called `pages`.)"""
