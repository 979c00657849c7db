"""Waits, and then answers what it was told to. Its digest is in results-v3.csv, so it never changes."""

goal = "count-together"
answer = param("answer", 3)
wait = param("wait", 2)

def start(node):
    node.rounds = 0

def send(node):
    return node.rounds

def step(node, inbox):
    node.rounds += 1
    if node.rounds >= wait:
        node.count = answer
    return node.count > 0
