//! What belongs to a scene as a whole.

use hither_geom::{DrawingScale, LengthUnit, Paper, Size, Up};

use crate::{CameraChoice, Color, Limits, Viewport};

/// What belongs to a scene as a whole.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate), serde(default))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// What shows where nothing is drawn. It may be transparent. White by default.
    pub background: Color,
    /// The axis that views keep upright.
    pub up: Up,
    /// Scales all light by two to this power. Unlit colours and the background are left as typed.
    pub exposure: f32,
    /// What becomes of light too bright for the picture.
    pub tone_map: ToneMap,
    /// Whether directional and spot lights cast shadows.
    pub shadows: bool,
    /// Whether creases and corners are darkened.
    pub ambient_occlusion: bool,
    /// The camera that fills the picture when there are no viewports.
    pub camera: CameraChoice,
    /// Cameras that share the picture.
    pub viewports: Vec<Viewport>,
    /// What the picture is printed on. Without paper, 96 pixels make an inch.
    pub paper: Option<Paper>,
    /// The length that 1 stands for; a millimetre by default.
    pub units: LengthUnit,
    /// The true scale of parallel cameras, in place of their own sizes.
    pub scale: Option<DrawingScale>,
    /// The cells of a sheet's title block. With any, the sheet also gets a border.
    pub title_block: Vec<String>,
    /// How large the scene and its pictures may be.
    pub limits: Limits,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            background: Color::WHITE,
            up: Up::Y,
            exposure: 0.0,
            tone_map: ToneMap::default(),
            shadows: false,
            ambient_occlusion: false,
            camera: CameraChoice::First,
            viewports: Vec::new(),
            paper: None,
            units: LengthUnit::default(),
            scale: None,
            title_block: Vec::new(),
            limits: Limits::default(),
        }
    }
}

impl Settings {
    /// The millimetres in a pixel of a picture of the given size.
    pub fn pixel_length(&self, size: Size) -> f64 {
        self.paper.unwrap_or_else(|| Paper::on_screen(size)).pixel_length(size)
    }

    /// Whether there is anything that only a sheet draws.
    pub fn needs_sheet(&self) -> bool {
        !self.title_block.is_empty() || self.viewports.iter().any(Viewport::needs_sheet)
    }

    /// Its fields are public, so a scene can hold settings that drawing would refuse.
    #[cfg(feature = "serde")]
    pub(crate) fn validate(&self) -> Result<(), hither_geom::InvalidValue> {
        self.background.validate("background")?;
        hither_geom::InvalidValue::finite("exposure", self.exposure.into())?;
        for viewport in &self.viewports {
            viewport.validate()?;
            viewport.attributes.validate().and(viewport.overrides.validate())?;
        }
        self.viewports.iter().map(|it| &it.camera).chain([&self.camera]).try_for_each(|choice| {
            if let CameraChoice::Free(camera) = choice { camera.validate() } else { Ok(()) }
        })
    }
}

/// How light is brought into the range of a picture.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("tone mapping", "view transform"))]
pub enum ToneMap {
    /// Each channel is cut off at 1, and is exact below that.
    #[default]
    Clamp,
    /// Khronos PBR Neutral: base colours stay true, and highlights fade to white.
    Neutral,
    /// Each channel becomes `c / (1 + c)`.
    Reinhard,
    /// A film-like curve with deeper shadows, after ACES.
    Filmic,
}
