"""Collects names that the nodes have drawn for themselves, two of which may be equal."""

told = ["coin"]

def start(node):
    node.heard = set([node.coin.randint(1, 1000)])
    node.rounds = 0

def send(node):
    return node.heard

def step(node, inbox):
    for names in inbox:
        node.heard = node.heard | names
    node.rounds += 1
    if node.rounds >= len(node.heard):
        node.count = len(node.heard)
        return True
