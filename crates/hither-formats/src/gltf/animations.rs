//! Animations, as tracks.

use glam::{Quat, Vec3, Vec4};
use hither_scene::{
    Animatable, Animation, Channel, Color, Interpolation, Keyframe, Keyframes, Optic, Tangents,
    Track,
};

use super::accessor::{Accessor, Rows};
use super::document::Document;
use super::exposure::Gain;
use super::schema::Curve;
use super::targets::{Target, Targets, Value};
use crate::fault::Fault;
use crate::import::Import;

/// Every animation, so that indices stay as in the file.
pub(super) fn read(
    document: &Document<'_>,
    targets: &Targets<'_>,
    gain: Gain,
    import: &mut Import,
) -> Result<Vec<Animation>, Fault> {
    let (mut animations, mut unplayed) = (Vec::new(), Vec::new());
    for (index, stored) in document.json.animations.iter().enumerate() {
        let mut animation = Animation::default();
        animation.name = stored.name.clone().filter(|name| !name.is_empty());
        for (number, channel) in stored.channels.iter().enumerate() {
            let place = || format!("animations[{index}].channels[{number}]");
            let here = |fault: Fault| fault.at_element(place());
            let Some(target) = targets.find(&channel.target).map_err(here)? else {
                unplayed.push((place(), &channel.target));
                continue;
            };
            let curve = channel.sampler.of(&stored.samplers, "samplers").map_err(here)?;
            let mut tracks =
                AnimationReader { document, curve, gain }.tracks(&target).map_err(here)?;
            let count = tracks.len();
            tracks.retain(|track| import.scene.check_track(track).is_ok());
            unplayed.extend((tracks.len() < count).then(|| (place(), &channel.target)));
            animation.tracks.append(&mut tracks);
        }
        animations.push(animation);
    }
    if let [(place, target), others @ ..] = &unplayed[..] {
        let path = target.extensions.pointer.as_ref().map_or(&target.path, |it| &it.pointer);
        let message = match others.len() {
            0 => format!("the animation of `{path}` is not played"),
            more => format!("the animation of `{path}` is not played, nor that of {more} more"),
        };
        import.warnings.add(|| Fault::new(message).at_element(place).in_file(document.path));
    }
    Ok(animations)
}

struct AnimationReader<'a> {
    document: &'a Document<'a>,
    curve: &'a Curve,
    gain: Gain,
}

impl AnimationReader<'_> {
    fn tracks(&self, Target { nodes, value }: &Target) -> Result<Vec<Track>, Fault> {
        let channels = if nodes.is_empty() { Vec::new() } else { self.channels(*value)? };
        self.document
            .budget
            .spend::<Track>(nodes.len().saturating_mul(channels.len()), "tracks")?;
        let tracks = |&node| channels.iter().map(move |channel| Track::new(node, channel.clone()));
        Ok(nodes.iter().flat_map(tracks).collect())
    }

    fn channels(&self, value: Value) -> Result<Vec<Channel>, Fault> {
        let number = |[number]: [f32; 1]| f64::from(number);
        let vector = |xyz| Vec3::from_array(xyz).as_dvec3();
        let quaternion = |xyzw| Quat::from_array(xyzw).as_dquat();
        let rgba = |rgba| Color::from(Vec4::from_array(rgba));
        let rgb = |[r, g, b]: [f32; 3]| Color::linear(r, g, b);
        Ok(vec![match value {
            Value::Weights(0) => return Ok(Vec::new()),
            Value::Weights(targets) => {
                let columns = self.columns(targets, number)?.into_iter().enumerate();
                let channel = |(target, weights)| Channel::Weight { target, weights };
                return Ok(columns.map(channel).collect());
            }
            Value::Weight(target) => Channel::Weight { target, weights: self.keys(number)? },
            Value::Translation => Channel::Translation(self.keys(vector)?),
            Value::Rotation => Channel::Rotation(self.keys(quaternion)?),
            Value::Scale => Channel::Scale(self.keys(vector)?),
            Value::Visible => Channel::Visible(self.keys(|[flag]| flag != 0.0)?),
            Value::BaseColor => Channel::Color(self.keys(rgba)?),
            Value::LightColor => Channel::LightColor(self.keys(rgb)?),
            Value::Optic(Optic::Height) => {
                Channel::Optic(Optic::Height, self.keys(|half| 2.0 * number(half))?)
            }
            Value::Optic(Optic::Intensity) => {
                Channel::Optic(Optic::Intensity, self.keys(|full| self.gain.0 * number(full))?)
            }
            Value::Optic(optic) => Channel::Optic(optic, self.keys(number)?),
        }])
    }

    fn keys<const N: usize, T: Animatable + Send>(
        &self,
        make: impl Fn([f32; N]) -> T + Sync,
    ) -> Result<Keyframes<T>, Fault> {
        Ok(self.columns(1, make)?.swap_remove(0))
    }

    /// The keys of each of `width` values that are stored side by side.
    fn columns<const N: usize, T: Animatable + Send>(
        &self,
        width: usize,
        make: impl Fn([f32; N]) -> T + Sync,
    ) -> Result<Vec<Keyframes<T>>, Fault> {
        let Self { document, curve, .. } = *self;
        let (plain, per_key) = match curve.interpolation.as_deref() {
            None | Some("LINEAR") => (Some(Interpolation::Linear), 1),
            Some("STEP") => (Some(Interpolation::Step), 1),
            Some("CUBICSPLINE") => (None, 3),
            Some(other) => return Err(Fault::new(format_args!("`{other}` is no `interpolation`"))),
        };
        let times = Accessor::leading(document, curve.input)?;
        let count = times.count.saturating_mul(per_key * width);
        document.budget.spend::<Keyframe<T>>(count, "keys")?;
        let times = times.read(Rows::All, |[time]| f64::from(time))?;
        let output = Accessor::following(document, curve.output, count)?.read(Rows::All, make)?;
        let column = |column: usize| {
            let stored: Vec<T> = output.iter().skip(column).step_by(width).copied().collect();
            let (values, interpolation) = match plain.clone() {
                Some(interpolation) => (stored, interpolation),
                None => {
                    let split = |&[arriving, value, leaving]: &[T; 3]| {
                        (value, Tangents { arriving, leaving })
                    };
                    let (values, tangents) = stored.as_chunks().0.iter().map(split).unzip();
                    (values, Interpolation::Cubic(tangents))
                }
            };
            Ok(Keyframes::new(times.iter().copied().zip(values), interpolation)?)
        };
        (0..width).map(column).collect()
    }
}
