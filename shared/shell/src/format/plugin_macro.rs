//! The line that makes an engine a plugin.

/// Makes an engine a plugin: `plugin!(effect Crusher, Face)` or `plugin!(instrument Synth, Face)`.
///
/// It defines the type `Plugin` and the function `info()`. With the calling crate's `export`
/// feature it also exports the VST3 and CLAP entry points.
#[macro_export]
macro_rules! plugin {
    (effect $engine:ty, $face:ty) => { $crate::plugin!(@kind $crate::AsEffect<$engine>, $face); };
    (instrument $engine:ty, $face:ty) => { $crate::plugin!(@kind $crate::AsInstrument<$engine>, $face); };
    (@kind $kind:ty, $face:ty) => {
        #[doc(hidden)]
        pub struct Parts;

        impl $crate::Parts for Parts {
            type Kind = $kind;
            type Face = $face;

            fn info() -> &'static $crate::Info {
                info()
            }
        }

        /// The plugin, ready to be exported.
        pub type Plugin = $crate::Plugin<Parts>;

        /// The plugin's names, parameters and presets.
        pub fn info() -> &'static $crate::Info {
            static INFO: std::sync::LazyLock<$crate::Info> =
                std::sync::LazyLock::new($crate::Info::new::<$kind>);
            &INFO
        }

        #[cfg(feature = "export")]
        #[allow(missing_docs)]
        mod entry_points {
            use super::Plugin;
            $crate::export_clap!(Plugin);
            $crate::export_vst3!(Plugin);
        }
    };
}
