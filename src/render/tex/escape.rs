//! Any text as LaTeX that pdflatex can set with its default fonts and `amssymb`.

use unicode_normalization::UnicodeNormalization;

/// From α to ω.
const SMALL_GREEK: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi
    o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega";
/// From Α to Ω. Unicode leaves a gap where a final Σ would stand.
const CAPITAL_GREEK: &str = r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi
    O \Pi P \Sigma \Sigma T \Upsilon \Phi X \Psi \Omega";

/// Each character is followed by its command in math mode.
const SIGNS: &str = r"→\rightarrow ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ↑\uparrow
    ↓\downarrow ↦\mapsto ¬\neg ∧\wedge ∨\vee ⊕\oplus ⊗\otimes ∀\forall ∃\exists ⊤\top ⊥\bot ⊢\vdash ⊣\dashv ⊨\models
    ∅\emptyset ∈\in ∉\notin ∪\cup ∩\cap ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ≤\leq ≥\geq ≠\neq ≡\equiv ≈\approx
    ×\times ÷\div ±\pm −- ·\cdot ⋅\cdot ∘\circ •\bullet ∗\ast ⋆\star √\surd ∞\infty ∂\partial ∑\Sigma ∏\Pi ∣\mid
    ⟨\langle ⟩\rangle ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil □\square ◇\Diamond ◊\lozenge △\triangle ♯\sharp †\dagger
    ϵ\epsilon ϑ\vartheta ϕ\phi ϱ\varrho ϖ\varpi µ\mu ℓ\ell ℕ\mathbb{N} ℤ\mathbb{Z} ℝ\mathbb{R} °{}^\circ
    ′{}' ″{}'' ‴{}''' «\ll »\gg";

/// Each combining accent, with its commands in text and in math mode.
const ACCENTS: [(char, &str, &str); 12] = [
    ('\u{300}', "`", "grave"),
    ('\u{301}', "'", "acute"),
    ('\u{302}', "^", "hat"),
    ('\u{303}', "~", "tilde"),
    ('\u{304}', "=", "bar"),
    ('\u{305}', "=", "bar"),
    ('\u{306}', "u", "breve"),
    ('\u{307}', ".", "dot"),
    ('\u{308}', "\"", "ddot"),
    ('\u{30a}', "r", "mathring"),
    ('\u{30c}', "v", "check"),
    ('\u{327}', "c", "underline"),
];

enum Glyph {
    Text(String),
    Math(String),
}

pub(super) fn escape(text: &str) -> String {
    let mut glyphs: Vec<Glyph> = Vec::new();
    for character in text.chars() {
        let parts: Vec<char> = character.nfd().collect();
        let accent = |part: char| ACCENTS.iter().find(|(accent, ..)| *accent == part);
        let is_accented = glyph(parts[0]).is_some() && parts[1..].iter().all(|&part| accent(part).is_some());
        for part in if is_accented { parts } else { vec![character] } {
            match (accent(part), glyphs.last_mut()) {
                (Some((_, command, _)), Some(Glyph::Text(base))) => *base = format!(r"\{command}{{{base}}}"),
                (Some((_, _, command)), Some(Glyph::Math(base))) => *base = format!(r"\{command}{{{base}}}"),
                _ => glyphs.push(glyph(part).unwrap_or_else(|| code_point(part))),
            }
        }
    }
    let written = glyphs.into_iter().map(|glyph| match glyph {
        Glyph::Text(text) => text,
        Glyph::Math(math) => format!(r"\ensuremath{{{math}}}"),
    });
    written.collect()
}

fn glyph(character: char) -> Option<Glyph> {
    let greek =
        |letters: &'static str, first: char| letters.split_whitespace().nth(character as usize - first as usize);
    let typewriter = |code: u32| format!(r"\texttt{{\upshape\symbol{{{code}}}}}");
    let plain = || escape(&character.nfkc().collect::<String>());
    let text = match character {
        '#' | '%' | '&' => format!(r"\{character}"),
        // Only the typewriter font has these at their own codes, and its upright quotes elsewhere.
        '"' | '$' | '<' | '>' | '\\' | '^' | '_' | '{' | '|' | '}' | '~' => typewriter(character as u32),
        '\'' => typewriter(13),
        '`' => typewriter(18),
        '␣' => typewriter(32),
        // Braces stop ligatures, and keep a bracket from being read as an option.
        '-' | '[' | ']' | '*' => format!("{{{character}}}"),
        ' '..='~' | 'ß' | 'æ' | 'Æ' | 'œ' | 'Œ' | 'ø' | 'Ø' | '¡' | '¿' | '‘' | '’' | '“' | '”' => {
            character.into()
        }
        '–' => r"\textrm{--}".into(),
        '—' => r"\textrm{---}".into(),
        '…' => r"\dots{}".into(),
        'ł' => r"\textrm{\l}".into(),
        'Ł' => r"\textrm{\L}".into(),
        '₀'..='₎' | 'ₐ'..='ₓ' | 'ₕ'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ' => {
            format!(r"\textsubscript{{{}}}", plain())
        }
        '⁰' | 'ⁱ' | '¹' | '²' | '³' | '⁴'..='ⁿ' => format!(r"\textsuperscript{{{}}}", plain()),
        'α'..='ω' => return greek(SMALL_GREEK, 'α').map(|letter| Glyph::Math(letter.into())),
        'Α'..='Ω' => return greek(CAPITAL_GREEK, 'Α').map(|letter| Glyph::Math(format!(r"\mathrm{{{letter}}}"))),
        _ => {
            let sign = SIGNS.split_whitespace().find_map(|entry| entry.strip_prefix(character));
            return sign.map(|sign| Glyph::Math(format!("{{{sign}}}")));
        }
    };
    Some(Glyph::Text(text))
}

/// pdflatex stops at a character that its fonts lack, so such a one shows as its number.
fn code_point(character: char) -> Glyph {
    Glyph::Text(format!(r"\textsf{{\upshape\scriptsize[U+{:04X}]}}", character as u32))
}

#[cfg(test)]
mod tests {
    use super::escape;

    #[test]
    fn greek_indices_and_accents_become_commands() {
        assert_eq!(escape("σ₁"), r"\ensuremath{\sigma}\textsubscript{1}");
        assert_eq!(escape("ωΩ"), r"\ensuremath{\omega}\ensuremath{\mathrm{\Omega}}");
        assert_eq!(escape("éά"), r"\'{e}\ensuremath{\acute{\alpha}}");
        assert_eq!(escape("≠"), r"\ensuremath{{\neq}}");
        assert!(escape("語").contains("U+8A9E"));
    }

    #[test]
    fn commands_in_a_name_stay_text() {
        assert_eq!(escape("%&#"), r"\%\&\#");
        assert_eq!(escape(r"\bye"), r"\texttt{\upshape\symbol{92}}bye");
    }
}
