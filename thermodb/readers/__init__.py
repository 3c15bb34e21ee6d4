"""From files to drafts of datasets. Nothing here knows the database or a compound's constants."""
