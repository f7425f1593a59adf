"""All that edits a series. Each change is stored, and its plan queued, in one transaction."""
