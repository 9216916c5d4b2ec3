//! The theme, widgets and displays of every editor.
