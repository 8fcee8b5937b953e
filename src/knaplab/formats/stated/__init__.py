"""Rules in words meet a table: where they come from, how they steer its reading, and its cells."""
