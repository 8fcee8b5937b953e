"""What each row and column of a table is. Whatever gets no role is left out, or asked about."""
