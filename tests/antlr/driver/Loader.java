import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.antlr.runtime.ANTLRStringStream;
import org.antlr.v4.Tool;
import org.antlr.v4.codegen.CodeGenPipeline;
import org.antlr.v4.codegen.CodeGenerator;
import org.antlr.v4.misc.CharSupport;
import org.antlr.v4.parse.ANTLRParser;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.Vocabulary;
import org.antlr.v4.runtime.atn.ATN;
import org.antlr.v4.runtime.atn.ATNConfig;
import org.antlr.v4.runtime.atn.ATNConfigSet;
import org.antlr.v4.runtime.atn.ATNDeserializer;
import org.antlr.v4.runtime.atn.ATNSerializer;
import org.antlr.v4.runtime.atn.ATNState;
import org.antlr.v4.runtime.atn.LexerCustomAction;
import org.antlr.v4.runtime.atn.ParserATNSimulator;
import org.antlr.v4.runtime.atn.PredictionContextCache;
import org.antlr.v4.runtime.atn.Transition;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.antlr.v4.tool.ANTLRMessage;
import org.antlr.v4.tool.DefaultToolListener;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.ast.GrammarAST;
import org.antlr.v4.tool.ast.GrammarRootAST;

/**
 * Runs ANTLR's tool on one grammar, and makes its lexer and parser. The grammar's code is never run, so predicates
 * count as true. A start rule may stop at a prefix, so the rule `whole : start EOF` is added and called in its place.
 */
final class Loader extends Tool {
    private static final String WHOLE = "gramlensWholeInput";

    private final Path output;
    private final List<Path> folders;
    private final Deadline deadline;
    private final List<String> errors = new ArrayList<>();
    private boolean hasCode;
    private boolean isCompiled;
    private String start;
    private Grammar grammar;
    private Grammar lexerGrammar;
    private Vocabulary vocabulary;
    private StrictLexer lexer;
    private Chooser chooser;
    private Parser parser;

    Loader(Path output, List<Path> folders, Deadline deadline) {
        super(new String[] {
            "-o", output.toString(), "-lib", output.toString(), "-Xexact-output-dir", "-no-listener",
            "-encoding", "UTF-8", "-Dlanguage=Java",
        });
        this.output = output;
        this.folders = new ArrayList<>(folders);
        this.deadline = deadline;
        addListener(new DefaultToolListener(this) {
            @Override
            public void error(ANTLRMessage message) {
                errors.add(errMgr.getMessageTemplate(message).render());
            }

            @Override
            public void warning(ANTLRMessage message) { }
        });
    }

    void load(Path file, String wantedStart) throws IOException {
        folders.add(0, file.toAbsolutePath().getParent());
        try {
            grammar = generate(file, wantedStart);
            if (errors.isEmpty()) {
                makeRecognizers();
            }
        } catch (RuntimeException | StackOverflowError crash) {
            errors.add("ANTLR crashed: " + crash);
        }
    }

    /** With no `wantedStart` the file only gives tokens; with an empty one the start rule is guessed. */
    private Grammar generate(Path file, String wantedStart) throws IOException {
        String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        GrammarRootAST root = parse(file, text);
        if (root == null || !errors.isEmpty()) {
            return null;
        }
        if (wantedStart != null && root.grammarType != ANTLRParser.LEXER) {
            start = wantedStart.isEmpty() ? guessStart(root) : wantedStart;
            root = parse(file, text + "\n" + WHOLE + " : " + start + " EOF ;\n");
        }
        GrammarAST tokenVocab = findOptionValueAST(root, "tokenVocab");
        File tokens = tokenVocab == null ? null : find(tokenVocab.getText().replace("'", "") + ".g4");
        if (tokens != null) {
            generate(tokens.toPath(), null);
        }
        Grammar made = createGrammar(root);
        made.fileName = file.toString();
        process(made, true);
        if (made.isLexer() || made.implicitLexer != null) {
            lexerGrammar = made.isLexer() ? made : made.implicitLexer;
        }
        return made;
    }

    private GrammarRootAST parse(Path file, String text) {
        ANTLRStringStream stream = new ANTLRStringStream(text);
        stream.name = file.toString();
        return parse(file.toString(), stream);
    }

    /** Every file passes here, before the rewriting of left recursion adds code of its own. */
    @Override
    public GrammarRootAST parse(String fileName, org.antlr.runtime.CharStream text) {
        GrammarRootAST root = super.parse(fileName, text);
        if (root != null) {
            hasCode |= findOptionValueAST(root, "superClass") != null;
            for (GrammarAST code : root.getNodesWithType(new IntervalSet(ANTLRParser.ACTION, ANTLRParser.SEMPRED))) {
                boolean isNamed = code.getParent().getType() == ANTLRParser.AT;
                hasCode |= !isNamed || !code.getParent().getChild(code.getChildIndex() - 1).getText().equals("header");
            }
        }
        return root;
    }

    @Override
    public File getImportedGrammarFile(Grammar importer, String name) {
        return find(name);
    }

    private File find(String name) {
        return folders.stream().map(folder -> folder.resolve(name).toFile()).filter(File::isFile).findFirst()
            .orElse(null);
    }

    /** The first rule that holds EOF, else the first rule. */
    private static String guessStart(GrammarRootAST root) {
        List<GrammarAST> rules = root.getNodesWithTypePreorderDFS(IntervalSet.of(ANTLRParser.RULE)).stream()
            .filter(rule -> !Grammar.isTokenName(rule.getChild(0).getText())).toList();
        Stream<GrammarAST> withEnd = rules.stream().filter(rule ->
            rule.getNodesWithType(ANTLRParser.TOKEN_REF).stream().anyMatch(token -> token.getText().equals("EOF")));
        return Stream.concat(withEnd, rules.stream()).findFirst().orElseThrow().getChild(0).getText();
    }

    private void makeRecognizers() throws IOException {
        if (lexerGrammar == null) {
            errors.add("the grammar has no lexer");
            return;
        }
        // A command with a capital, such as `Skip`, becomes Java code, which the interpreter passes over.
        boolean hasTemplates = !hasCode
            && Arrays.stream(lexerGrammar.atn.lexerActions).anyMatch(LexerCustomAction.class::isInstance);
        Lexer compiledLexer = hasTemplates ? (Lexer) compile(lexerGrammar, CharStream.class) : null;
        lexer = new StrictLexer(
            compiledLexer != null ? compiledLexer : lexerGrammar.createLexerInterpreter(CharStreams.fromString("")),
            deadline);
        vocabulary = lexerGrammar.getVocabulary();
        if (grammar.isLexer()) {
            return;
        }
        ATN atn = new ATNDeserializer().deserialize(ATNSerializer.getSerialized(grammar.atn).toArray());
        int wholeRule = grammar.getRule(WHOLE).index;
        chooser = new Chooser(grammar, atn, wholeRule, deadline);
        makeStrict(chooser);
        boolean needsCompiling = !hasCode && atn.states.stream().anyMatch(state -> isInnerEnd(state, wholeRule));
        Parser compiledParser = needsCompiling ? (Parser) compile(grammar, TokenStream.class) : null;
        parser = compiledParser != null ? compiledParser : chooser;
        makeStrict(parser);
    }

    /** Whether the state takes an EOF that does not simply end an entry rule. The interpreter errs on some of those. */
    private static boolean isInnerEnd(ATNState state, int wholeRule) {
        if (state == null || state.getNumberOfTransitions() != 1) {
            return false;
        }
        Transition step = state.transition(0);
        if (step.label() == null || !step.label().contains(Token.EOF)) {
            return false;
        }
        Transition[] returns = state.atn.ruleToStopState[state.ruleIndex].getTransitions();
        return step.label().size() > 1
            || !state.atn.nextTokens(step.target).equals(IntervalSet.of(Token.EPSILON))
            || Arrays.stream(returns).anyMatch(back -> back.target.ruleIndex != wholeRule);
    }

    /** The generated lexer or parser, with no input yet; null where it is no valid Java. */
    private Object compile(Grammar source, Class<?> inputType) throws IOException {
        // A header may name a package, or be in another language.
        if (source.namedActions.remove("header") != null) {
            new CodeGenPipeline(source, CodeGenerator.create(source)).process();
        }
        String name = source.getRecognizerName();
        OutputStream unseen = OutputStream.nullOutputStream();
        String file = output.resolve(name + ".java").toString();
        if (ToolProvider.getSystemJavaCompiler().run(null, unseen, unseen, "-encoding", "UTF-8", file) != 0) {
            return null;
        }
        isCompiled = true;
        try {
            Class<?> generated = new URLClassLoader(new URL[] {output.toUri().toURL()}).loadClass(name);
            return generated.getConstructor(inputType).newInstance((Object) null);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
    }

    /** Makes the parser stop at its first error, and at the deadline. */
    private void makeStrict(Parser lenient) {
        lenient.removeErrorListeners();
        lenient.setErrorHandler(new BailErrorStrategy());
        ParserATNSimulator own = lenient.getInterpreter();
        PredictionContextCache contexts = new PredictionContextCache();
        lenient.setInterpreter(new ParserATNSimulator(lenient, own.atn, own.decisionToDFA, contexts) {
            @Override
            protected void closureCheckingStopState(ATNConfig config, ATNConfigSet configs, Set<ATNConfig> busy,
                    boolean collectsPredicates, boolean hasFullContext, int depth, boolean skipsEnd) {
                deadline.step();
                super.closureCheckingStopState(
                    config, configs, busy, collectsPredicates, hasFullContext, depth, skipsEnd);
            }
        });
    }

    ParserRuleContext parseWhole() {
        if (parser == chooser) {
            return chooser.parseWhole();
        }
        try {
            return (ParserRuleContext) parser.getClass().getMethod(WHOLE).invoke(parser);
        } catch (InvocationTargetException thrown) {
            if (thrown.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) thrown.getCause();
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
    }

    /** As gramlens names it: by its rule, or else by its literal, in quotes only if that is the name of a token. */
    String tokenName(int type) {
        String name = vocabulary.getSymbolicName(type);
        String literal = vocabulary.getLiteralName(type);
        if (name != null || literal == null) {
            return name != null ? name : String.valueOf(type);
        }
        String text = CharSupport.getStringFromGrammarStringLiteral(literal);
        return lexerGrammar.getRule(text) == null && grammar.getTokenType(text) == 0 ? text : literal;
    }

    List<String> errors() {
        return errors;
    }

    boolean hasCode() {
        return hasCode;
    }

    boolean isCompiled() {
        return isCompiled;
    }

    String start() {
        return start;
    }

    StrictLexer lexer() {
        return lexer;
    }

    /** Null for a lexer grammar. */
    Parser parser() {
        return parser;
    }

    Chooser chooser() {
        return chooser;
    }
}
