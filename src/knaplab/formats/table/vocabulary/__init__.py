"""The words that give a row or a column its meaning."""
