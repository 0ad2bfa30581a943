const [LEAF_WIDTH, LEVEL_HEIGHT] = [62, 54];

// The tree of DPLL up to a step. A guess opens a node, and its flip a sibling.
function treeAt(position) {
  const root = { label: "start", depth: 0, children: [] };
  const path = [root];
  for (const step of run.steps.slice(0, position + 1)) {
    if (step.event === "decide" || step.event === "flip") {
      path.length = step.level;
      const node = { label: step.assigned, depth: step.level, children: [] };
      path.at(-1).children.push(node);
      path.push(node);
    }
    if (step.event === "conflict") path.at(-1).ending = "conflict";
    if (step.event === "SAT") path.at(-1).ending = "model";
  }
  return { root, current: path.at(-1) };
}

function drawTree({ position }) {
  const { root, current } = treeAt(position);
  const nodes = [];
  for (const stack = [root]; stack.length; ) {
    nodes.push(stack.pop());
    stack.push(...[...nodes.at(-1).children].reverse());
  }
  const leaves = nodes.filter((node) => !node.children.length);
  leaves.forEach((leaf, index) => (leaf.x = 36 + index * LEAF_WIDTH));
  for (const node of [...nodes].reverse()) {
    node.x ??= (node.children[0].x + node.children.at(-1).x) / 2;
    node.y = 18 + node.depth * LEVEL_HEIGHT;
  }
  const svg = byId("tree");
  clearDrawing(svg, leaves.at(-1).x + 36, Math.max(...leaves.map((leaf) => leaf.y)) + 34);
  for (const node of nodes) {
    for (const child of node.children) {
      add(svg, "line", { class: "edge", x1: node.x, y1: node.y, x2: child.x, y2: child.y });
    }
    const classes = `${node.ending ?? ""} ${node === current ? "current" : ""}`;
    addNode(svg, { ...node, width: LEAF_WIDTH - 10, classes, caption: node.ending });
  }
  reveal(svg.parentNode, current.x, current.y);
}
