"""The one parser of dates, for every format and for the search box. `reading` is its front door."""
