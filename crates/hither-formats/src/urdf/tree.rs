//! Links and joints: checked to be one tree, and inserted without recursion.

use foldhash::HashMap;
use hither_scene::{Limit, Node, NodeId, Scene, Suggestion};

use super::joints;
use super::notes::Notes;
use super::xml::Element;
use crate::fault::Fault;
use crate::forest::Cycle;

/// The robot's own children of one kind. Transmissions and the like have `<joint>`s of their own.
struct Named<'a> {
    tag: &'static str,
    elements: Vec<Element<'a>>,
    names: Vec<&'a str>,
    by_name: HashMap<&'a str, usize>,
}

impl<'a> Named<'a> {
    fn new(robot: Element<'a>, tag: &'static str) -> Result<Self, Fault> {
        let elements: Vec<_> = robot.children(tag).collect();
        let (mut names, mut by_name) = (Vec::new(), HashMap::default());
        for element in &elements {
            let name = element.required_text("name")?;
            if by_name.insert(name, names.len()).is_some() {
                let message = format_args!("there is already a {tag} named `{name}`");
                return Err(element.fault_in("name", message));
            }
            names.push(name);
        }
        Ok(Self { tag, elements, names, by_name })
    }

    /// The index of the one that `reference` names, as in `<parent link="base">`.
    fn find(&self, reference: Element<'_>) -> Result<usize, Fault> {
        let (tag, name) = (self.tag, reference.required_text(self.tag)?);
        self.by_name.get(name).copied().ok_or_else(|| {
            let suggestion = Suggestion::new(name, self.names.iter().copied());
            reference.fault_in(tag, format_args!("there is no {tag} named `{name}`{suggestion}"))
        })
    }
}

/// The joint that attaches a link to its parent.
#[derive(Clone, Copy)]
struct ParentJoint {
    joint: usize,
    parent: usize,
}

pub(super) struct Tree<'a> {
    links: Named<'a>,
    joints: Named<'a>,
    /// For each link. `None` for the root.
    mounts: Vec<Option<ParentJoint>>,
    /// Links, parents before children.
    order: Vec<usize>,
}

impl<'a> Tree<'a> {
    pub(super) fn new(robot: Element<'a>) -> Result<Self, Fault> {
        robot.required_child("link")?;
        let (links, joints) = (Named::new(robot, "link")?, Named::new(robot, "joint")?);
        let count = links.names.len();
        let (mut mounts, mut children) = (vec![None; count], vec![Vec::new(); count]);
        for (joint, element) in joints.elements.iter().enumerate() {
            let parent = links.find(element.required_child("parent")?)?;
            let reference = element.required_child("child")?;
            let child = links.find(reference)?;
            if let Some(ParentJoint { joint: other, .. }) =
                mounts[child].replace(ParentJoint { joint, parent })
            {
                let (link, other) = (links.names[child], joints.names[other]);
                let message = format_args!(
                    "link `{link}` is already the child of joint `{other}`; a link has one parent"
                );
                return Err(reference.fault_in("link", message));
            }
            children[parent].push(child);
        }

        let mut waiting: Vec<_> = (0..count).filter(|&link| mounts[link].is_none()).collect();
        if let [first, second, ..] = waiting[..] {
            return Err(links.elements[second].fault(format_args!(
                "no joint leads to link `{}`, nor to `{}`; a robot has one root",
                links.names[second], links.names[first]
            )));
        }
        let mut order = Vec::new();
        while let Some(link) = waiting.pop() {
            order.push(link);
            waiting.extend(children[link].iter().rev());
        }
        let tree = Self { links, joints, mounts, order };
        tree.cycle().map_or(Ok(tree), Err)
    }

    fn cycle(&self) -> Option<Fault> {
        let parent = |link: usize| Some(self.mounts[link]?.parent);
        let cycle = Cycle::find(self.mounts.len(), &self.order, parent)?;
        let joint = self.joints.elements[self.mounts[cycle.first()]?.joint];
        Some(
            joint
                .fault(cycle.describe(|link| self.links.names[link]))
                .about("the links form a cycle"),
        )
    }

    /// Returns each link with its node.
    pub(super) fn insert(
        &self,
        scene: &mut Scene,
        top: NodeId,
        notes: &mut Notes,
    ) -> Result<Vec<(Element<'a>, NodeId)>, Fault> {
        let mut links = vec![top; self.links.names.len()];
        let mut joints = vec![top; self.joints.names.len()];
        for &link in &self.order {
            let mut above = top;
            if let Some(ParentJoint { joint, parent }) = self.mounts[link] {
                let element = self.joints.elements[joint];
                above = links[parent];
                for (number, node) in joints::nodes(element, notes)?.into_iter().enumerate() {
                    above = add(scene, above, node, element)?;
                    if number == 0 {
                        joints[joint] = above;
                    }
                }
            }
            let node = Node::group().named(self.links.names[link]);
            links[link] = add(scene, above, node, self.links.elements[link])?;
        }
        self.couple(&joints, scene)?;
        Ok(self.links.elements.iter().copied().zip(links).collect())
    }

    /// Makes joints follow those that they mimic. `ids` has the node of each.
    fn couple(&self, ids: &[NodeId], scene: &mut Scene) -> Result<(), Fault> {
        for (index, &joint) in self.joints.elements.iter().enumerate() {
            let Some(mimic) = joint.child("mimic").filter(|_| joints::has_amount(joint)) else {
                continue;
            };
            let leader = self.joints.find(mimic)?;
            let (name, leading) = (self.joints.names[index], self.joints.names[leader]);
            let refuse = |why: &str| {
                mimic.fault_in(
                    "joint",
                    format_args!("joint `{name}` cannot mimic `{leading}`: {why}"),
                )
            };
            let element = self.joints.elements[leader];
            if !joints::has_amount(element) && element.text("type") != Some("fixed") {
                return Err(refuse("that moves in more than one way"));
            }
            let follows = Some(joints::coupling(mimic, ids[leader])?);
            let follow =
                |node: &mut Node| node.joint.iter_mut().for_each(|it| it.follows = follows);
            scene.edit(ids[index], follow).map_err(|_| refuse("the mimics would form a cycle"))?;
        }
        Ok(())
    }
}

/// Inserts a node that `element` asks for.
pub(super) fn add(
    scene: &mut Scene,
    parent: NodeId,
    node: Node,
    element: Element<'_>,
) -> Result<NodeId, Fault> {
    let allowed = scene.settings.limits.check(Limit::Occurrences, scene.node_count() as u64 + 1);
    let inserted = allowed.map_err(Fault::from).and_then(|()| Ok(scene.insert(parent, node)?));
    inserted.map_err(|fault| fault.at(element.place()))
}
