"""Range safety after ARSP-02 Volume IV: overflight of people, danger areas and reliability from experience."""
