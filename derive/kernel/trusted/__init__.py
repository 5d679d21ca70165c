"""All that can make a judgement `proved` or `conditional`."""
