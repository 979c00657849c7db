"""Collects names, but a message has room for only the smallest few and the sender's own."""

told = ["id"]
room = param("room", 7)

def start(node):
    node.heard = set([node.id])
    node.rounds = 0

def send(node):
    return set(sorted(node.heard)[:room] + [node.id])

def step(node, inbox):
    for names in inbox:
        node.heard = node.heard | names
    node.rounds += 1
    if node.rounds >= len(node.heard):
        node.count = len(node.heard)
        return True
