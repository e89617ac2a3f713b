import java.util.ArrayList;
import java.util.EmptyStackException;
import java.util.List;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.LexerNoViableAltException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.ATNConfigSet;
import org.antlr.v4.runtime.atn.LexerATNSimulator;
import org.antlr.v4.runtime.atn.PredictionContextCache;

/** ANTLR's lexer, made to stop at its first error and where it would loop for ever. */
final class StrictLexer {
    /** Empty tokens can change the mode, so several at one place need not be a loop. */
    private static final int MAX_MATCHES_AT_ONE_PLACE = 1000;

    private final Lexer lexer;
    private int place;
    private int matchesAtPlace;

    /** The text has no tokens. */
    static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1;

        Failure(String message) {
            super(message);
        }
    }

    StrictLexer(Lexer lenient, Deadline deadline) {
        lexer = lenient;
        LexerATNSimulator own = lexer.getInterpreter();
        lexer.setInterpreter(new LexerATNSimulator(lexer, own.atn, own.decisionToDFA, new PredictionContextCache()) {
            @Override
            public int match(CharStream input, int mode) {
                matchesAtPlace = input.index() == place ? matchesAtPlace + 1 : 0;
                place = input.index();
                if (matchesAtPlace > MAX_MATCHES_AT_ONE_PLACE) {
                    throw failure("endless empty tokens");
                }
                try {
                    return super.match(input, mode);
                } catch (LexerNoViableAltException noMatch) {
                    throw failure("no rule matches");
                } catch (EmptyStackException noMode) {
                    throw failure("popMode with an empty stack");
                }
            }

            @Override
            protected void getReachableConfigSet(CharStream input, ATNConfigSet from, ATNConfigSet to, int symbol) {
                deadline.step();
                super.getReachableConfigSet(input, from, to, symbol);
            }
        });
    }

    /** The tokens of the default channel. The last is EOF. */
    List<Token> tokens(CharStream text) {
        lexer.setInputStream(text);
        place = -1;
        List<Token> tokens = new ArrayList<>();
        while (true) {
            Token token = lexer.nextToken();
            if (token.getType() == Token.EOF) {
                tokens.add(lexer.emitEOF());
                return tokens;
            }
            if (token.getChannel() == Token.DEFAULT_CHANNEL) {
                tokens.add(token);
            }
        }
    }

    private Failure failure(String what) {
        return new Failure(what + " at " + lexer._tokenStartLine + ":" + (lexer._tokenStartCharPositionInLine + 1));
    }
}
