"""Work for the workers. The row in PostgreSQL is the job; the broker only carries its id."""
