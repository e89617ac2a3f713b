//! Text to grammars and words, and back.
