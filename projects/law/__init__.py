"""What the law says: its zones, its fixed distances, and what each article asks. It knows nothing of projects."""
