"""One layer that reads every upload, and says what it understood."""
