//! The editor: the network to paint on, a logic analyser, and the knobs.

mod analyser;
mod board;
mod capture;
mod compose;
mod controls;
mod draft;
mod fit_job;
mod fit_panel;
mod hand;
mod inspector;
mod placement;
mod rewrite;
mod scene;
mod shape_form;
mod symbol;
mod toolbar;

use crate::engine::{Gates, Picture};
use crate::params::{CLOCK, PROBE, RHYTHM, SPLIT, SPREAD};
use analyser::Analyser;
use bitloam_dsp::gates::{Bender, Circuit, Operand, Reading, ceiling_with_rhythm_hz};
use bitloam_ui::display::{Screen, columns, with_foot};
use bitloam_ui::widgets::label;
use bitloam_ui::{FileKind, Model, Row, View, theme};
use board::Board;
use egui::{Align2, Color32, CursorIcon, Rect, Ui};
use fit_panel::FitPanel;
use hand::{Hand, Tool};
use placement::{Arrangement, Placement};
use scene::Scene;
use shape_form::ShapeForm;
use std::sync::Arc;
use std::time::{Duration, Instant};

const FOOTER_HEIGHT: f32 = 18.0;
const INSPECTOR_HEIGHT: f32 = 96.0;
const STALE_AFTER: Duration = Duration::from_millis(500);
const SCOPE_S: f64 = 0.02;

#[derive(Default)]
pub struct GatesView {
    /// The circuit that the bender last saw.
    circuit: Option<Arc<Circuit>>,
    bender: Bender,
    /// The latest reading, and when it came.
    latest: Option<(Reading, Instant)>,
    arrangement: Arrangement,
    hand: Hand,
    analyser: Analyser,
    fit_panel: FitPanel,
    shape_form: ShapeForm,
}

impl View for GatesView {
    type Engine = Gates;
    const ACCENT: Color32 = Color32::from_rgb(0x45, 0xd5, 0xf0);

    fn stage(&mut self, ui: &mut Ui, rect: Rect, model: &Model, picture: &Picture) {
        let Some((circuit, scene)) = self.look(model, picture) else { return };
        let [network, side] = columns(rect, [2.5, 1.0]);
        self.hand.selected.take_if(|number| *number >= scene.network.gates().len());
        let rate_hz = picture.reading.map_or(model.value(&CLOCK), |reading| reading.rate_hz);
        self.show_network(ui, network, model, &scene, &circuit, rate_hz);

        // An edit may have selected a gate that only the next frame's network has.
        let selected = self.hand.selected.filter(|&number| number < scene.network.gates().len());
        let [upper, lower] = with_foot(side, INSPECTOR_HEIGHT.max(side.height() * 0.22));
        match self.fit_panel.is_open {
            true => self.fit_panel.show(ui, upper, model),
            false => self.analyser.show(ui, upper, &scene, selected.or(scene.probe)),
        }
        match selected {
            Some(number) if inspector::show(ui, lower, model, &scene, number) => {}
            Some(number) => {
                self.hand.selected = None;
                if scene.probe == Some(number) {
                    model.set(&PROBE, 0.0);
                }
            }
            None => {
                let mut screen = Screen::new(ui, lower, "Wave", "The last 20 ms of the output");
                screen.tools(ui, |ui| self.fit_panel.button(ui));
                model.scope(&screen, SCOPE_S);
            }
        }
    }

    fn file_kinds() -> Vec<FileKind<Self>> {
        vec![
            FileKind {
                name: "a network",
                extensions: &["json", "txt"],
                take: |_, model, path| rewrite::load(model, path),
            },
            FileKind {
                name: "a sound to fit",
                extensions: &["wav", "wave"],
                take: |view, _, path| view.fit_panel.take_file(path),
            },
        ]
    }

    fn controls<'a>(&'a mut self, model: &'a Model, picture: &'a Picture) -> Vec<Row<'a>> {
        let scene = self.look(model, picture).map(|(_, scene)| scene);
        scene.map(|scene| controls::row(model, scene, &mut self.shape_form)).into_iter().collect()
    }

    /// The ceiling keeps the pitch, so it is no reason.
    fn tuning_warning(&mut self, model: &Model, _: &bitloam_shell::Tuning) -> Option<String> {
        let reasons = [
            ("fixed", "Tune is Fixed, which ignores the tuning"),
            ("tempo", "Tune is Tempo, which rounds the tuning to octaves"),
        ];
        reasons.iter().find(|(word, _)| model.is(&crate::params::TUNE, word)).map(|it| it.1.into())
    }
}

impl GatesView {
    fn look(&mut self, model: &Model, picture: &Picture) -> Option<(Arc<Circuit>, Scene)> {
        let circuit = model.parsed_texts::<Gates>()?;
        if !self.circuit.replace(circuit.clone()).is_some_and(|last| Arc::ptr_eq(&last, &circuit)) {
            self.bender.forget();
        }
        // A host that has stopped calling leaves its last reading behind.
        self.latest.take_if(|(latest, _)| Some(*latest) != picture.reading);
        let reading = picture.reading.filter(|&reading| {
            self.latest.get_or_insert((reading, Instant::now())).1.elapsed() < STALE_AFTER
        });
        let note = reading.map(|reading| (reading, &picture.memory));
        let scene = Scene::new(&mut self.bender, &circuit, &model.values(), note);
        Some((circuit, scene))
    }

    fn show_network(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        model: &Model,
        scene: &Scene,
        circuit: &Circuit,
        rate_hz: f64,
    ) {
        let tip = "The counter on the left feeds the output on the right. Gates that blink make rhythm, steady ones make tone, and dim ones are not heard";
        let mut screen = Screen::new(ui, rect, "Circuit", tip);
        screen.tools(ui, |ui| toolbar::show(ui, model, &mut self.arrangement, &mut self.hand));
        let (room, footer) =
            screen.rect.split_top_bottom_at_y(screen.rect.bottom() - FOOTER_HEIGHT);
        let is_wiring = self.hand.tool == Tool::Edit;
        let (bar, room) =
            room.split_top_bottom_at_y(room.top() + if is_wiring { compose::HEIGHT } else { 0.0 });
        let is_steady = is_wiring || self.hand.tool == Tool::Probe;
        let placement = Placement::new(scene, self.arrangement, is_steady, room.shrink(3.0));
        let response = screen.response.clone().on_hover_cursor(CursorIcon::Crosshair);
        let selected = self.hand.selected;
        self.hand.act(&response, model, scene, &placement, &circuit.paint);

        let hovered = response.hover_pos().and_then(|pointer| placement.gate_at(pointer));
        let board = Board { screen: &screen, scene, placement: &placement };
        board.paint(&hovered.into_iter().chain(selected).collect::<Vec<_>>());
        if let Some((from, to)) = self.hand.loose_wire(&placement) {
            board.loose_wire(from, to);
        }
        if is_wiring {
            compose::show(ui, bar, model, &scene.network, &mut self.hand.selected);
        }

        let write = |room, align, text: &str, colour| {
            label(&screen.painter, room, align, text, theme::small(), colour)
        };
        let is_spread = model.heard(&SPREAD) > 0.0;
        let ceiling_hz = ceiling_with_rhythm_hz(&scene.network, is_spread, scene.rhythm);
        let (ceiling, has_memory) = (CLOCK.show_nearest(ceiling_hz), scene.network.has_memory());
        let taken = if rate_hz > ceiling_hz {
            let effect = if has_memory { "drops by octaves" } else { "skips its fastest bits" };
            let warning = format!("Over {ceiling} this network {effect}");
            write(footer, Align2::RIGHT_BOTTOM, &warning, theme::MARK)
        } else if model.is_on(&RHYTHM) && model.value(&SPLIT) >= scene.network.inputs() as f64 {
            let warning = format!("For a rhythm, set Beat bit below {}", scene.network.inputs());
            write(footer, Align2::RIGHT_BOTTOM, &warning, theme::MARK)
        } else {
            let (inputs, gates) = (scene.network.inputs(), scene.network.gates().len());
            let bits = scene.network.outputs().len();
            let limit = if has_memory { format!(", up to {ceiling}") } else { String::new() };
            let shape = format!(
                "{} → {} → {}{limit}",
                counted(inputs, "bit"),
                counted(gates, "gate"),
                counted(bits, "bit")
            );
            write(footer, Align2::RIGHT_BOTTOM, &shape, theme::FAINT)
        };
        let hint = hovered.map_or(self.hand.tool.hint().into(), |number| describe(scene, number));
        write(
            footer.with_max_x(taken.left() - theme::GAP),
            Align2::LEFT_BOTTOM,
            &hint,
            theme::LABEL,
        );
    }
}

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

fn describe(scene: &Scene, number: usize) -> String {
    let (gate, (layer, place)) = (scene.network.element(number), scene.network.locate(number));
    let [a, b] = gate.operands.map(|operand| match operand {
        Operand::Place(place) => place.to_string(),
        Operand::Was(source) => format!("was {}", source + 1),
    });
    let state = match scene.forced[number] {
        Some(bit) => format!(", held at {}", u8::from(bit)),
        None if scene.matters[number] => String::new(),
        None => ", not heard".into(),
    };
    format!(
        "Gate {} (layer {layer}, place {place}): {}({a}, {b}){state}",
        number + 1,
        gate.function.name()
    )
}
