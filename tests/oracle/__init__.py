"""Random steps from a grammar, judged by the reference evaluator."""
