"""What the commands share in showing and saving results: warnings, pictures, sheets and pages."""
