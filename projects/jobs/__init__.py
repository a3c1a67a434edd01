"""Long work beside the request, and the uploads that lead to it."""
