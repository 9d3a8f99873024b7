"""Data and figures of the chapter on frictional limit design (Bažant & Lin 1982)."""
