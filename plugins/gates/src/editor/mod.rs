//! The editor: the network to paint on, a logic analyser, and the knobs.

mod analyser;
mod board;
mod controls;
mod fit_job;
mod fit_panel;
mod hand;
mod inspector;
mod placement;
mod rewrite;
mod scene;
mod symbol;
mod toolbar;

use crate::engine::Gates;
use crate::params::{CLOCK, SPREAD};
use analyser::Analyser;
use bitloam_dsp::gates::{Bender, Circuit, Reading, step_ceiling_hz};
use bitloam_ui::display::{Screen, columns, with_foot};
use bitloam_ui::widgets::label;
use bitloam_ui::{Model, Row, View, theme};
use board::Board;
use egui::{Align2, Color32, CursorIcon, Rect, Ui};
use fit_panel::FitPanel;
use hand::Hand;
use placement::{Arrangement, Placement};
use rewrite::ShapeForm;
use scene::Scene;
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

    fn stage(&mut self, ui: &mut Ui, rect: Rect, model: &Model, reading: &Option<Reading>) {
        let Some((circuit, scene)) = self.look(model, reading) else { return };
        let [network, side] = columns(rect, [2.5, 1.0]);
        self.hand.selected.take_if(|number| *number >= scene.network.gates().len());
        let rate_hz = reading.map_or(model.value(&CLOCK), |reading| reading.rate_hz);
        self.show_network(ui, network, model, &scene, &circuit, rate_hz);

        let [upper, lower] = with_foot(side, INSPECTOR_HEIGHT.max(side.height() * 0.22));
        match self.fit_panel.is_open {
            true => self.fit_panel.show(ui, upper, model),
            false => self.analyser.show(ui, upper, &scene, self.hand.selected.or(scene.probe)),
        }
        match self.hand.selected {
            Some(number) if inspector::show(ui, lower, model, &scene, number) => {}
            Some(_) => self.hand.selected = None,
            None => {
                let mut screen = Screen::new(ui, lower, "Wave", "The last 20 ms of the output");
                screen.tools(ui, |ui| self.fit_panel.button(ui));
                model.scope(&screen, SCOPE_S);
            }
        }
    }

    fn controls<'a>(&'a mut self, model: &'a Model, reading: &'a Option<Reading>) -> Vec<Row<'a>> {
        let scene = self.look(model, reading).map(|(_, scene)| scene);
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
    fn look(&mut self, model: &Model, reading: &Option<Reading>) -> Option<(Arc<Circuit>, Scene)> {
        let circuit = model.parsed_texts::<Gates>()?;
        if !self.circuit.replace(circuit.clone()).is_some_and(|last| Arc::ptr_eq(&last, &circuit)) {
            self.bender.forget();
        }
        // A host that has stopped calling leaves its last reading behind.
        self.latest.take_if(|(latest, _)| Some(*latest) != *reading);
        let reading = reading.filter(|&reading| {
            self.latest.get_or_insert((reading, Instant::now())).1.elapsed() < STALE_AFTER
        });
        let scene = Scene::new(&mut self.bender, &circuit, &model.values(), reading);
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
        let placement = Placement::new(scene, self.arrangement, room.shrink(3.0));
        let response = screen.response.clone().on_hover_cursor(CursorIcon::Crosshair);
        self.hand.act(&response, model, scene, &placement, &circuit.paint);

        let hovered = response.hover_pos().and_then(|pointer| placement.gate_at(pointer));
        let board = Board { screen: &screen, scene, placement: &placement };
        board.paint(&hovered.into_iter().chain(self.hand.selected).collect::<Vec<_>>());
        if let Some((from, to)) = self.hand.loose_wire(&placement) {
            board.loose_wire(from, to);
        }

        let write = |room, align, text: &str, colour| {
            label(&screen.painter, room, align, text, theme::small(), colour)
        };
        let ceiling_hz = step_ceiling_hz(&scene.network, model.heard(&SPREAD) > 0.0);
        let taken = if rate_hz > ceiling_hz {
            let ceiling = CLOCK.show_nearest(ceiling_hz);
            let warning = format!("Over {ceiling} this network skips its fastest bits");
            write(footer, Align2::RIGHT_BOTTOM, &warning, theme::MARK)
        } else {
            let (inputs, gates) = (scene.network.inputs(), scene.network.gates().len());
            let shape =
                format!("{inputs} bits → {gates} gates → {} bits", scene.network.outputs().len());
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

fn describe(scene: &Scene, number: usize) -> String {
    let (gate, (layer, place)) = (scene.network.gates()[number], scene.network.locate(number));
    let [a, b] = gate.operands;
    let state = match scene.forced[number] {
        Some(bit) => format!(", held at {}", u8::from(bit)),
        None if scene.matters[number] => String::new(),
        None => ", not heard".into(),
    };
    format!(
        "Gate {} (layer {layer}, place {place}): {}({a}, {b}){state}",
        number + 1,
        gate.op.name()
    )
}
