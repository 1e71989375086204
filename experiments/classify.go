package experiments

import "context"

func (c *comparison) classify(ctx context.Context) {}
