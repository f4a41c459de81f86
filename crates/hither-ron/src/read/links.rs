//! The third pass: the fields by which the nodes of one tree name each other.
//!
//! A tree is linked before anything copies it, and a copy takes its links with it. Each kind of
//! link is sought all at once, since a search after a change must first bring the scene up to date.

use std::collections::BTreeMap;

use hither_formats::Diagnostic;
use hither_scene::{Bone, Ik, Joint, Node, NodeId, Occurrence, Scene, SceneError};

use super::find::{Reference, Want, find_all, unshare};
use super::joint_warnings::JointWarnings;
use super::outline::OutlineNode;
use crate::syntax::Value;
use crate::terms::joint::{self, Pairing};
use crate::terms::links::{self, ParsedAim, ParsedBone, ParsedIk};

/// A node in the scene, and where in the file it came from.
#[derive(Clone, Copy)]
pub(super) struct BuiltNode<'a> {
    pub site: OutlineNode<'a>,
    pub id: NodeId,
}

/// A reference in a field of a node, and what is to be done once it has been followed.
pub(super) struct Link<'a, T> {
    pub made: BuiltNode<'a>,
    pub to: Reference<'a>,
    pub rest: T,
}

impl<T> Link<'_, T> {
    fn refused(&self, refusal: SceneError) -> Diagnostic {
        self.made.site.blame(self.to.value.refused(refusal))
    }
}

/// What `read` makes of one field, for each node that has it.
pub(super) fn gather<'a, T>(
    made: impl IntoIterator<Item = BuiltNode<'a>>,
    field: &str,
    mut read: impl FnMut(BuiltNode<'a>, Value<'a>) -> Result<Vec<(Reference<'a>, T)>, Diagnostic>,
) -> Result<Vec<Link<'a, T>>, Diagnostic> {
    let mut links = Vec::new();
    for made in made {
        if let Some(value) = made.site.fields().value(field) {
            let read = made.site.read(|_| read(made, value))?;
            links.extend(read.into_iter().map(|(to, rest)| Link { made, to, rest }));
        }
    }
    Ok(links)
}

/// Where the links lead.
fn follow<T>(scene: &Scene, links: &[Link<T>]) -> Result<Vec<Occurrence>, Diagnostic> {
    let found = find_all(scene, links.iter().map(|link| &link.to).collect());
    found.zip(links).map(|(found, link)| link.made.site.read(|_| found)).collect()
}

/// Gives the occurrences that the links lead to nodes of their own.
pub(super) fn claim<T>(scene: &mut Scene, links: &[Link<T>]) -> Result<Vec<NodeId>, Diagnostic> {
    let Some(first) = links.first() else { return Ok(Vec::new()) };
    let found = follow(scene, links)?;
    unshare(scene, &found).map_err(|refusal| first.refused(refusal))
}

/// Links the nodes of one tree, whose top is the first of `made`.
pub(super) fn link(
    scene: &mut Scene,
    made: &[BuiltNode],
    joint_warnings: &mut JointWarnings,
) -> Result<(), Diagnostic> {
    let Some(top) = made.first().map(|top| top.id) else { return Ok(()) };
    let mut linker = Linker { scene, made, top };
    // Skins are bound first, so that joints and constraints then deform the meshes.
    linker.skins()?;
    linker.couplings()?;
    linker.joint_values(joint_warnings)?;
    linker.chains()?;
    linker.aims()
}

struct Linker<'a, 's> {
    scene: &'s mut Scene,
    made: &'s [BuiltNode<'a>],
    top: NodeId,
}

impl<'a> Linker<'a, '_> {
    fn nodes(&self) -> impl DoubleEndedIterator<Item = BuiltNode<'a>> {
        self.made.iter().copied()
    }

    fn joint(&self, id: NodeId) -> Option<&Joint> {
        self.scene.node(id).ok()?.joint()
    }

    fn skins(&mut self) -> Result<(), Diagnostic> {
        let links = gather(self.nodes(), "skin", |_, skin| {
            let bone = |item| {
                let ParsedBone { node, bone_from_mesh } = ParsedBone::read(item)?;
                Ok((Reference::read(node, self.top, Want::Node)?, bone_from_mesh))
            };
            skin.items()?.into_iter().map(bone).collect()
        })?;
        let mut skins = BTreeMap::new();
        for (link, node) in links.iter().zip(claim(self.scene, &links)?) {
            let BuiltNode { site, id } = link.made;
            let as_it_stands = || self.scene.transform_between(id, node).ok()?;
            let flat = || site.blame(link.to.value.fault("is flattened, so it needs a `bind`"));
            let bone_from_mesh = link.rest.or_else(as_it_stands).ok_or_else(flat)?;
            let (_, skin) = skins.entry(id).or_insert((site, Vec::new()));
            skin.push(Bone::new(node, bone_from_mesh));
        }
        for (id, (site, skin)) in skins {
            let edited = self.scene.edit(id, |node| *node = std::mem::take(node).skinned(skin));
            site.read(|fields| edited.map_err(|refusal| fields.refused(refusal)))?;
        }
        Ok(())
    }

    fn couplings(&mut self) -> Result<(), Diagnostic> {
        let links = gather(self.nodes(), "joint", |_, value| {
            let typed = joint::read(value)?;
            let Some(follows) = typed.follows else { return Ok(Vec::new()) };
            let leader = Reference::read(follows.leader, self.top, Want::Joint)?;
            Ok(vec![(leader, (typed.joint, follows))])
        })?;
        for (link, leader) in links.iter().zip(claim(self.scene, &links)?) {
            let (follower, follows) = &link.rest;
            let unfit = || link.made.site.blame(link.to.value.must_be("a hinge or a slide"));
            let pairing = Pairing::of(follower, self.joint(leader)).ok_or_else(unfit)?;
            let coupling = Some(follows.coupling(leader, pairing));
            let couple =
                |node: &mut Node| node.joint.iter_mut().for_each(|it| it.follows = coupling);
            self.scene.edit(link.made.id, couple).map_err(|refusal| link.refused(refusal))?;
        }
        Ok(())
    }

    /// Inner nodes go first, so that outer ones override them.
    fn joint_values(&mut self, joint_warnings: &mut JointWarnings) -> Result<(), Diagnostic> {
        let links = gather(self.nodes().rev(), "joints", |made, values| {
            let entries = values.entries()?.into_iter();
            entries
                .map(|it| Ok((Reference::read(it.key, made.id, Want::Joint)?, it.value)))
                .collect()
        })?;
        for (link, id) in links.iter().zip(claim(self.scene, &links)?) {
            let (site, name) = (link.made.site, link.to.value);
            let value = site.read(|_| {
                let lacking = || name.fault(format_args!("{} has no joint", name.text()));
                let joint = self.joint(id).ok_or_else(lacking)?;
                joint_warnings.check(joint, [link.rest], |warning| site.blame(warning))?;
                joint::read_value(link.rest, joint.kind)
            })?;
            self.scene.set_joint(id, value).map_err(|refusal| link.refused(refusal))?;
        }
        Ok(())
    }

    fn chains(&mut self) -> Result<(), Diagnostic> {
        let chains = gather(self.nodes().rev(), "ik", |made, value| {
            let with_tip = |typed: ParsedIk<'a>| match typed.tip {
                Some(tip) => Ok((Reference::read(tip, made.id, Want::Node)?, typed)),
                None => Ok((Reference::to_top(value, made.id, Want::Node), typed)),
            };
            ParsedIk::read_all(value)?.into_iter().map(with_tip).collect()
        })?;
        let tips = claim(self.scene, &chains)?;
        let targets =
            chains.iter().map(|chain| self.link_from_top(chain.made, chain.rest.target, ()));
        let targets = follow(self.scene, &targets.collect::<Result<Vec<_>, _>>()?)?;
        let starts = self.starts(&chains, &tips)?;
        for (((chain, tip), target), from) in chains.iter().zip(tips).zip(targets).zip(starts) {
            let mut ik = Ik::to(target).matching(chain.rest.matches);
            ik.from = from;
            let culprit = chain.rest.from.unwrap_or(chain.to.value);
            let edited = self.scene.edit(tip, |node| node.ik = Some(ik));
            edited.map_err(|refusal| chain.made.site.blame(culprit.refused(refusal)))?;
        }
        Ok(())
    }

    /// The highest node that each chain may move.
    fn starts(
        &self,
        chains: &[Link<'a, ParsedIk<'a>>],
        tips: &[NodeId],
    ) -> Result<Vec<Option<NodeId>>, Diagnostic> {
        let (mut starts, mut sought) = (Vec::new(), Vec::new());
        for (index, (chain, &tip)) in chains.iter().zip(tips).enumerate() {
            starts.push(match (chain.rest.from, chain.rest.tip) {
                (Some(from), _) => {
                    let link = self.link_from_top(chain.made, from, index)?;
                    let above = link.to.path.name().and_then(|name| self.outermost(&name, tip));
                    sought.extend(above.is_none().then_some(link));
                    above
                }
                (None, Some(_)) => Some(chain.made.id),
                // A copy of a definition must move no more than an instance of it does.
                (None, None) if links::has_free_joint(self.scene, tip) => {
                    Some(self.top).filter(|&top| top != self.scene.root())
                }
                (None, None) => {
                    let problem = "has no joint to move; for nodes that turn freely, give a `from`";
                    return Err(chain.made.site.blame(chain.to.value.fault(problem)));
                }
            });
        }
        for (link, found) in sought.iter().zip(follow(self.scene, &sought)?) {
            starts[link.rest] = Some(found.node);
        }
        Ok(starts)
    }

    /// The highest step on the path to `tip` that has the name.
    fn outermost(&self, name: &str, tip: NodeId) -> Option<NodeId> {
        let steps =
            links::lineage(self.scene, tip).filter(|&id| self.scene.is_body(id) == Ok(false));
        steps.filter(|&id| self.scene.node(id).is_ok_and(|it| it.name() == Some(name))).last()
    }

    fn link_from_top<T>(
        &self,
        made: BuiltNode<'a>,
        path: Value<'a>,
        rest: T,
    ) -> Result<Link<'a, T>, Diagnostic> {
        let to = made.site.read(|_| Reference::read(path, self.top, Want::Node))?;
        Ok(Link { made, to, rest })
    }

    fn aims(&mut self) -> Result<(), Diagnostic> {
        let links = gather(self.nodes(), "aim", |_, value| {
            let typed = ParsedAim::read(value)?;
            Ok(vec![(Reference::read(typed.target, self.top, Want::Node)?, typed)])
        })?;
        for (link, target) in links.iter().zip(follow(self.scene, &links)?) {
            link.made.site.read(|_| {
                let aim = Some(link.rest.at(target)?);
                let edited = self.scene.edit(link.made.id, |node| node.aim = aim);
                edited.map_err(|refusal| link.rest.fields.refused(refusal))
            })?;
        }
        links.iter().try_for_each(|link| {
            links::check_facing(self.scene, link.made.id).map_err(|refusal| link.refused(refusal))
        })
    }
}
