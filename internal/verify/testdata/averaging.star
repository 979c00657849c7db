"""The leader's mass spreads. It counts once its own mass has hardly moved for a while."""

told = ["leader", "delta"]
goal = "count-apart"
calm = param("calm", 12)
UNIT = 1 << 30

def start(node):
    node.mass = UNIT if node.leader else 0
    node.calm = 0
    node.told_for = 0

def send(node):
    return (node.mass // (2 * node.delta), node.count)

def step(node, inbox):
    moved = sum([share for share, _ in inbox]) - len(inbox) * send(node)[0]
    node.mass += moved
    node.count = max([node.count] + [count for _, count in inbox])
    if node.leader and node.count == 0:
        node.calm = node.calm + 1 if abs(moved) * 200 * node.delta < node.mass else 0
        if node.calm >= calm:
            node.count = (2 * UNIT + node.mass) // (2 * node.mass)
    if node.count > 0:
        node.told_for += 1
    return node.count > 0 and node.told_for >= node.count
