import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.ParseTree;

/**
 * Answers questions with ANTLR itself. A request is a line of fields parted by tabs, and its answer a line of JSON,
 * whose keys `oracle.rs` describes.
 *
 * <pre>
 * grammar FILE START FOLDER...    loads a grammar; START may be empty; imports may stand in the folders
 * tokens  FILE MILLISECONDS       lexes and parses a text by the grammar that was loaded last
 * trees   FILE MILLISECONDS       the same, and gives its tree and looks for a second
 * </pre>
 *
 * The one argument is a folder for the files that ANTLR generates.
 */
final class Driver {
    private static final long STACK_BYTES = 1L << 29;

    private final Path scratch;
    private final Deadline deadline = new Deadline();
    private Loader grammar;

    private Driver(Path scratch) {
        this.scratch = scratch;
    }

    public static void main(String[] arguments) {
        PrintStream answers = System.out;
        System.setOut(System.err);
        new Thread(null, () -> new Driver(Path.of(arguments[0])).serve(answers), "driver", STACK_BYTES).start();
    }

    private void serve(PrintStream answers) {
        try (BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
            for (String line = requests.readLine(); line != null; line = requests.readLine()) {
                List<String> fields = List.of(line.split("\t", -1));
                List<String> keys = fields.get(0).equals("grammar") ? load(fields) : read(fields);
                answers.println("{" + String.join(",", keys) + "}");
                answers.flush();
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private List<String> load(List<String> fields) throws IOException {
        List<Path> folders = fields.stream().skip(3).map(Path::of).toList();
        grammar = new Loader(Files.createTempDirectory(scratch, "grammar"), folders, deadline);
        grammar.load(Path.of(fields.get(1)), fields.get(2));
        return List.of(
            "\"errors\":" + list(grammar.errors(), Driver::quote),
            "\"has_code\":" + grammar.hasCode(),
            "\"start\":" + quote(grammar.start()),
            "\"is_compiled\":" + grammar.isCompiled());
    }

    private List<String> read(List<String> fields) throws IOException {
        List<String> keys = new ArrayList<>();
        deadline.begin(Long.parseLong(fields.get(2)));
        try {
            List<Token> tokens = grammar.lexer().tokens(CharStreams.fromPath(Path.of(fields.get(1))));
            List<Token> word = tokens.subList(0, tokens.size() - 1);
            keys.add("\"word\":" + list(word, token -> quote(grammar.tokenName(token.getType()))));
            boolean wantsTrees = fields.get(0).equals("trees");
            if (wantsTrees) {
                keys.add("\"texts\":" + list(word, token -> quote(text(token))));
            }
            keys.add("\"accepted\":" + (grammar.parser() == null || parse(tokens, wantsTrees, keys)));
        } catch (StrictLexer.Failure failure) {
            keys.add("\"lexer_error\":" + quote(failure.getMessage()));
        } catch (Deadline.Passed | StackOverflowError | OutOfMemoryError limit) {
            keys = new ArrayList<>(List.of("\"gave_up\":true"));
        }
        keys.add("\"milliseconds\":" + deadline.spent());
        return keys;
    }

    private boolean parse(List<Token> tokens, boolean wantsTrees, List<String> keys) {
        Parser parser = grammar.parser();
        parser.setBuildParseTree(wantsTrees);
        if (!wantsTrees) {
            // SLL is much faster, and what it accepts LL accepts too.
            return parse(tokens, PredictionMode.SLL) != null || parse(tokens, PredictionMode.LL) != null;
        }
        ParserRuleContext whole = parse(tokens, PredictionMode.LL);
        if (whole != null) {
            keys.add("\"tree\":" + quote(bracket(whole.getChild(0))));
            keys.add("\"has_two_trees\":" + grammar.chooser().hasTwoTrees(stream(tokens)));
        }
        return whole != null;
    }

    /** The tree of the rule that wraps the start rule, or null after a syntax error. */
    private ParserRuleContext parse(List<Token> tokens, PredictionMode mode) {
        grammar.parser().setTokenStream(stream(tokens));
        grammar.parser().getInterpreter().setPredictionMode(mode);
        try {
            return grammar.parseWhole();
        } catch (ParseCancellationException syntaxError) {
            return null;
        }
    }

    /** ANTLR spells an empty token at the end of the input as if it were EOF. */
    private static String text(Token token) {
        return token.getStopIndex() < token.getStartIndex() ? "" : token.getText();
    }

    private static CommonTokenStream stream(List<Token> tokens) {
        return new CommonTokenStream(new ListTokenSource(tokens));
    }

    /** Such as `(sum (sum ID) + (sum ID))`, with no EOF. */
    private String bracket(ParseTree tree) {
        if (!(tree instanceof ParserRuleContext node)) {
            return grammar.tokenName(((Token) tree.getPayload()).getType());
        }
        StringBuilder text = new StringBuilder("(" + grammar.parser().getRuleNames()[node.getRuleIndex()]);
        for (int index = 0; index < node.getChildCount(); index++) {
            ParseTree child = node.getChild(index);
            if (!(child.getPayload() instanceof Token token && token.getType() == Token.EOF)) {
                text.append(' ').append(bracket(child));
            }
        }
        return text.append(')').toString();
    }

    private static <T> String list(List<T> items, Function<T, String> json) {
        return items.stream().map(json).collect(Collectors.joining(",", "[", "]"));
    }

    private static String quote(String text) {
        if (text == null) {
            return "null";
        }
        StringBuilder json = new StringBuilder("\"");
        // The round trip replaces half a surrogate pair, which Rust's strings cannot hold.
        for (char unit : new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8).toCharArray()) {
            boolean isPlain = unit >= ' ' && unit <= '~' && unit != '"' && unit != '\\';
            json.append(isPlain ? String.valueOf(unit) : String.format("\\u%04x", (int) unit));
        }
        return json.append('"').toString();
    }
}
