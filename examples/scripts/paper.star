"""Milani and Mosteiro's protocol, with the lengths of its three phases as parameters.

lead is Algorithm 1, and follow is Algorithm 2. With the defaults it takes the same
rounds as "incremental". With shorter phases it may be wrong.
"""

told = ["leader", "delta", "tau", "c"]
goal = "count-together"
works = []     # only the paper's model
climbs = True  # an estimate above n is never accepted

collection = param("collection", 100, "percent of τ(k) rounds", least=0, most=10000)
verification = param("verification", 100, "percent of 1 + ⌈k/(1 - 1/k^c)⌉ rounds", least=0, most=10000)
notification = param("notification", 100, "percent of k rounds", least=0, most=10000)

UNIT = 1 << 62  # energy is a whole number, so none is lost to rounding
HALT = True

def enter(node, phase):
    k = node.estimate
    if phase == "collection":
        rounds = collection * node.tau(k)
    elif phase == "verification":
        # This is 1 + ⌈k/(1 - 1/k^c)⌉, in a form that floats do not round away.
        rounds = verification * (1 + k + max(1, ceil(k / (pow(k, node.c) - 1))))
    else:
        rounds = notification * k
    node.phase = phase
    node.left = max(1, ceil(fraction(rounds, 100)))

def begin_estimate(node, k):
    node.estimate = k
    node.e = 0 if node.leader else UNIT
    node.e_max = 0
    enter(node, "collection")

def start(node):
    node.halt = False
    begin_estimate(node, 2)

def share(node):
    return node.e // (2 * node.delta)

def send(node):
    if node.phase == "notification":
        return HALT if node.halt else None
    if node.leader:
        return 0
    return share(node) if node.phase == "collection" else node.e_max

def lead(node, inbox):
    if node.phase == "collection":
        node.e += sum(inbox)
    elif node.phase == "verification":
        node.e_max = max([node.e_max] + inbox)

def is_correct(node):
    k = node.estimate
    threshold = min(floor(pow(k, -node.c) * UNIT), UNIT // k - 1)  # 1/k^c, and below 1/k
    expected = (k - 1) * UNIT
    return expected - threshold <= node.e and node.e <= expected and node.e_max <= threshold

def follow(node, inbox):
    if node.phase == "collection":
        # Each neighbour takes a share, as in Lemma 1. Algorithm 2 as printed gives
        # up one share in all, and so creates energy.
        node.e += sum(inbox) - len(inbox) * share(node)
        node.e_max = node.e
    elif node.phase == "verification":
        node.e_max = max([node.e_max] + inbox)
    elif HALT in inbox:
        node.halt = True

def step(node, inbox):
    if node.leader and not inbox and node.estimate == 2 and node.e == 0:
        node.estimate = 1  # the paper leaves out a leader that is alone
        node.count = 1
        return True
    if node.leader:
        lead(node, inbox)
    else:
        follow(node, inbox)

    node.left -= 1
    if node.left > 0:
        return False
    if node.phase == "collection":
        enter(node, "verification")
    elif node.phase == "verification":
        node.halt = node.leader and is_correct(node)
        enter(node, "notification")
    elif node.halt:
        node.count = node.estimate
        return True
    else:
        begin_estimate(node, node.estimate + 1)
