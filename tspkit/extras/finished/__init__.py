"""Finished runs that were made elsewhere, such as an author's."""
