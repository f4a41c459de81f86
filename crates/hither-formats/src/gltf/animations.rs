//! Animations of the translation, rotation and scale of nodes.

use glam::{Quat, Vec3};
use hither_scene::{Animation, Channel, Interpolation, Keyed, Keys, NodeId, Tangents, Track};

use super::accessor::{Accessor, Rows};
use super::document::Document;
use super::hierarchy::Hierarchy;
use super::schema::{self, Curve, Root};
use crate::fault::Fault;

/// Channels may share their keys, so a small file may have this many more keys than bytes.
const SHARED_KEYS: usize = 1 << 24;

/// Every animation, so that indices stay as in the file. `ids` has the nodes that are shown.
pub(super) fn read(
    document: &Document<'_>,
    ids: &[Option<NodeId>],
) -> Result<Vec<Animation>, Fault> {
    let mut reader = Reader { document, ids, keys_left: document.size + SHARED_KEYS };
    let mut animations = Vec::new();
    for (index, stored) in document.json.animations.iter().enumerate() {
        let mut animation = Animation::default();
        animation.name = stored.name.clone().filter(|name| !name.is_empty());
        for (number, channel) in stored.channels.iter().enumerate() {
            animation.tracks.extend(reader.track(channel, &stored.samplers).map_err(|fault| {
                fault.at_element(format_args!("animations[{index}].channels[{number}]"))
            })?);
        }
        animations.push(animation);
    }
    Ok(animations)
}

/// Whether any animation would bend a mesh that is shown, by its morph weights or its joints.
pub(super) fn any_deforms(json: &Root, hierarchy: &Hierarchy) -> bool {
    let mut moves = vec![false; json.nodes.len()];
    for schema::Channel { target, .. } in json.animations.iter().flat_map(|it| &it.channels) {
        if target.path == "weights" {
            return true;
        }
        target.node.and_then(|node| moves.get_mut(node.0)).into_iter().for_each(|it| *it = true);
    }
    for &node in &hierarchy.all {
        moves[node] |= hierarchy.parents[node].is_some_and(|parent| moves[parent]);
    }
    let skins = hierarchy.shown.iter().filter_map(|&node| json.skins.get(json.nodes[node].skin?.0));
    skins.flat_map(|skin| &skin.joints).any(|joint| moves.get(joint.0) == Some(&true))
}

struct Reader<'a> {
    document: &'a Document<'a>,
    ids: &'a [Option<NodeId>],
    keys_left: usize,
}

impl Reader<'_> {
    fn track(
        &mut self,
        channel: &schema::Channel,
        curves: &[Curve],
    ) -> Result<Option<Track>, Fault> {
        let target = channel.target.node.map(|node| node.of(self.ids, "nodes"));
        let Some(&Some(node)) = target.transpose()? else { return Ok(None) };
        let curve = channel.sampler.of(curves, "samplers")?;
        let vector = |xyz| Vec3::from_array(xyz).as_dvec3();
        let quaternion = |xyzw| Quat::from_array(xyzw).as_dquat();
        let channel = match channel.target.path.as_str() {
            "translation" => Channel::Translation(self.keys(curve, vector)?),
            "scale" => Channel::Scale(self.keys(curve, vector)?),
            "rotation" => Channel::Rotation(self.keys(curve, quaternion)?),
            _ => return Ok(None),
        };
        Ok(Some(Track::new(node, channel)))
    }

    fn keys<const N: usize, T: Keyed + Send>(
        &mut self,
        curve: &Curve,
        make: impl Fn([f32; N]) -> T + Sync,
    ) -> Result<Keys<T>, Fault> {
        let times = Accessor::leading(self.document, curve.input)?;
        let left = self.keys_left.checked_sub(times.count);
        self.keys_left = left.ok_or_else(|| Fault::new("there are far more keys than data"))?;
        let times = times.read(Rows::All, |[time]| f64::from(time))?;
        let output = |per_key: usize| {
            Accessor::following(self.document, curve.output, times.len() * per_key)?
                .read(Rows::All, &make)
        };
        let (values, interpolation) = match curve.interpolation.as_deref() {
            None | Some("LINEAR") => (output(1)?, Interpolation::Linear),
            Some("STEP") => (output(1)?, Interpolation::Step),
            Some("CUBICSPLINE") => {
                let split =
                    |&[arriving, value, leaving]: &[T; 3]| (value, Tangents { arriving, leaving });
                let (values, tangents) = output(3)?.as_chunks::<3>().0.iter().map(split).unzip();
                (values, Interpolation::Cubic(tangents))
            }
            Some(other) => return Err(Fault::new(format_args!("`{other}` is no `interpolation`"))),
        };
        Ok(Keys::new(times.into_iter().zip(values), interpolation)?)
    }
}
