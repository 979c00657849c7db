"""Collects names, and decides early if its degree keeps changing and no name is new."""

told = ["id"]
goal = "count-apart"
changes = param("changes", 6)

def start(node):
    node.heard = set([node.id])
    node.rounds = 0
    node.degree = 0
    node.streak = 0

def send(node):
    return node.heard

def step(node, inbox):
    before = len(node.heard)
    for names in inbox:
        node.heard = node.heard | names
    node.rounds += 1
    stirred = len(inbox) != node.degree and len(node.heard) == before
    node.streak = node.streak + 1 if stirred else 0
    node.degree = len(inbox)
    if node.count == 0 and (node.streak >= changes or node.rounds >= len(node.heard)):
        node.count = len(node.heard)
    return node.count > 0 and node.rounds >= node.count
