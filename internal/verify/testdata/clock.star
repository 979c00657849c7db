"""Its estimate is the round, which is right once and never again."""

goal = "settle"

def start(node):
    pass

def send(node):
    return 0

def step(node, inbox):
    node.estimate += 1
