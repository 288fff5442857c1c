"""What has changed between two analysers: the forms that their analyses gained and lost."""
