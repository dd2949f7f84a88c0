"""Cities, tours and schedules as users have them: in text, spreadsheets, arrays and frames."""
