"""Collects names, and fails at a node whose neighbours have all halted."""

told = ["id"]
goal = "count-apart"

def start(node):
    node.heard = set([node.id])
    node.rounds = 0

def send(node):
    return node.heard

def step(node, inbox):
    node.largest = max([len(names) for names in inbox])
    for names in inbox:
        node.heard = node.heard | names
    node.rounds += 1
    if node.rounds >= len(node.heard):
        node.count = len(node.heard)
    return node.count > 0 and (len(inbox) < 3 or node.rounds > node.count)
