"""Collects names, and waits to halt while it has had very many neighbours of late."""

told = ["id"]
goal = "count-apart"
crowd = param("crowd", 7)

def start(node):
    node.heard = set([node.id])
    node.rounds = 0
    node.wait = 0

def send(node):
    return node.heard

def step(node, inbox):
    if node.count == 0:
        for names in inbox:
            node.heard = node.heard | names
        node.rounds += 1
        if node.rounds >= len(node.heard):
            node.count = len(node.heard)
    node.wait = len(node.heard) if len(inbox) >= crowd else max(node.wait - 1, 0)
    return node.count > 0 and node.wait == 0
