//! The line by which a plugin joins.

/// Defines the contract's tests for a plugin's crate. The caller's own tests get `subject()`, which
/// is played through CLAP, and `vst3::subject()`.
///
/// `steady`, and the optional `audible` and `slow`, fill those fields of
/// [`Subject`](crate::Subject).
#[macro_export]
macro_rules! suite {
    (
        $kind:ident $plugin:ident, steady: $steady:expr
        $(, audible: [$($audible:expr),* $(,)?])? $(, slow: [$($slow:literal),* $(,)?])? $(,)?
    ) => {
        #[allow(missing_docs)]
        mod entry {
            $crate::shell::export_clap!($plugin::Plugin);
        }

        fn subject() -> $crate::Subject {
            $crate::Subject {
                info: $plugin::info(),
                // SAFETY: the framework wrote this entry.
                library: unsafe { $crate::host::Library::from_entry(&entry::clap_entry) }.unwrap(),
                folder: std::path::Path::new(env!("CARGO_MANIFEST_DIR")),
                steady: &$steady,
                audible: const {
                    #[allow(unused_imports)]
                    use $crate::audible::{Playing::*, heard};
                    &[$($($audible),*)?]
                },
                slow: &[$($($slow),*)?],
            }
        }

        mod contract {
            $crate::suite!(@in_each_format $kind);
            $crate::suite!(@tests settings: every_whole_value_survives_the_host every_parameter_is_heard);
            $crate::suite!(@tests presets: presets_are_named_and_use_every_mode presets_are_usable_and_unlike);
            $crate::suite!(@tests repertoire: presets_cover_every_category
                later_presets_are_level_and_answer_the_player);
            $crate::suite!(@tests browser: remote_pages_hold_real_parameters presets_are_discovered_and_loaded);
            $crate::suite!(@tests pinned: a_saved_state_and_preset_sound_the_same
                the_factory_presets_sound_the_same the_manual_lists_the_parameters);

            #[test]
            fn ids_ranges_and_choices_are_pinned() {
                assert_eq!($plugin::info().is_instrument, stringify!($kind) == "instrument");
                let class_id = <$plugin::Plugin as $crate::Vst3Plugin>::VST3_CLASS_ID;
                $crate::checks::pinned::ids_ranges_and_choices_are_pinned(&super::subject(), class_id);
            }
        }

        mod vst3 {
            pub(super) fn subject() -> $crate::Subject {
                let factory = $crate::shell::vst3_factory::<$plugin::Plugin>();
                // SAFETY: the shell has just made this factory.
                unsafe { super::subject().through_vst3(factory) }
            }

            mod contract {
                $crate::suite!(@in_each_format $kind);
                $crate::suite!(@tests formats: buses_read_back_as_they_were_asked_for);

                #[test]
                fn both_formats_give_the_same_samples() {
                    let (clap, vst3) = (super::super::subject(), super::subject());
                    $crate::checks::formats::both_formats_give_the_same_samples(&clap, &vst3);
                }

                #[test]
                fn released_files_open_whole_and_sound_the_same() {
                    let subjects = [super::super::subject(), super::subject()];
                    $crate::checks::released::released_files_open_whole_and_sound_the_same(&subjects);
                }
            }
        }
    };
    (@in_each_format $kind:ident) => {
        $crate::suite!(@tests sameness: bounces_repeat_offline_and_live
            block_size_does_not_matter automation_acts_at_its_own_sample sample_rate_does_not_matter);
        $crate::suite!(@tests starting: playing_again_equals_a_bounce from_silence_there_is_no_fade
            starting_amid_sound_does_not_click);
        $crate::suite!(@tests jumps: jumps_do_not_click);
            $crate::suite!(@tests smoothness: gain_and_mix_leave_no_zipper
            latency_is_short_and_fixed every_layout_sounds);
        $crate::suite!(@tests safety: clean_output_stays_within_full_scale clean_output_has_no_dc
            abuse_leaves_no_trace silence_gives_silence the_reported_tail_covers_the_sound);
        $crate::suite!(@tests reports: the_tail_is_true_between_blocks
            latency_is_known_at_once_and_asks_for_no_restart);
        $crate::suite!(@tests settings: state_loads_whole_into_a_running_plugin
            what_a_state_lacks_is_at_its_default damaged_or_newer_state_changes_nothing
            shown_values_read_back);
        $crate::suite!(@tests browser: parameters_are_grouped_and_choices_are_marked);
        $crate::suite!(@tests storm: survives_a_storm);
        $crate::suite!(@tests sequences: any_sequence_of_host_calls_loses_nothing);
        $crate::suite!(@$kind);
    };
    (@effect) => {
        $crate::suite!(@tests smoothness: dry_and_bypass_are_the_input);
        $crate::suite!(@tests starting: starting_leaves_the_dry_path_alone);
    };
    (@instrument) => {
        $crate::suite!(@tests notes: notes_start_at_their_own_sample every_way_to_end_a_note_ends_it
            the_pedal_neither_cuts_nor_sticks stealing_is_smooth_and_leaves_nothing
            every_way_to_tune_a_note_agrees the_transport_can_play_note_69);
        $crate::suite!(@tests voice_stage: a_voice_sounds_the_same_apart_and_in_the_sum
            each_note_has_its_own_volume_and_pan unison_keeps_the_loudness
            a_scale_tunes_as_transposing_does one_note_takes_its_own_modulation
            repeated_notes_are_even_with_replace);
        $crate::suite!(@tests songs: an_mpe_phrase_and_a_pedalled_song_leave_no_note_lost_or_stuck);
    };
    (@tests $group:ident: $($name:ident)*) => {
        $(
            #[test]
            fn $name() {
                $crate::checks::$group::$name(&super::subject());
            }
        )*
    };
}

/// Defines the tests of held audio, beside [`suite!`](crate::suite), for a plugin that holds any.
#[macro_export]
macro_rules! held_audio_tests {
    () => {
        mod held_audio {
            $crate::held_audio_tests!(@in_each_format);
            $crate::suite!(@tests held: a_phrase_keeps_its_pitch_and_level_at_another_rate
                adapt_on_the_switch_does_not_replace_the_phrase
                letting_go_of_a_reopened_phrase_does_not_click a_released_phrase_sounds_the_same);
        }

        mod held_audio_in_vst3 {
            use super::vst3::subject;

            mod tests {
                $crate::held_audio_tests!(@in_each_format);
            }
        }
    };
    (@in_each_format) => {
        $crate::suite!(@tests held: a_caught_phrase_outlasts_all_that_a_host_does
            starting_the_song_plays_the_phrase_afresh only_a_caught_phrase_is_kept
            damaged_or_overlong_audio_is_refused_whole the_longest_phrase_is_saved_and_reopened
            every_save_is_whole_while_phrases_come_and_go);
    };
}
