"""The first upper bound, which every run gets. Poor prices only loosen it; they never make it false."""
