"""Floods names for ever, and so settles on n."""

told = ["id"]
goal = "settle"

def start(node):
    node.heard = set([node.id])

def send(node):
    return node.heard

def step(node, inbox):
    for names in inbox:
        node.heard = node.heard | names
    node.estimate = len(node.heard)
