import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.antlr.v4.runtime.ParserInterpreter;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.atn.ATN;
import org.antlr.v4.runtime.atn.ATNState;
import org.antlr.v4.runtime.atn.BlockStartState;
import org.antlr.v4.runtime.atn.DecisionState;
import org.antlr.v4.runtime.atn.PrecedencePredicateTransition;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.atn.StarLoopEntryState;
import org.antlr.v4.runtime.atn.Transition;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.tool.Grammar;

/**
 * ANTLR's interpreter, whose first choices can be dictated. That finds a second tree: a second parse leaves the first
 * at some choice, so replay the first up to each choice, take another alternative, and let ANTLR go on from there.
 *
 * <p>ANTLR's own reports of ambiguity would not do, as they flag `1+2*3-4` in some grammars. Its rewritten rules let
 * an operand end before an operator that it could take, which gives `(1+2)*3`. Such parses are not counted here.
 */
final class Chooser extends ParserInterpreter {
    private static final int NO_OPERAND = Integer.MAX_VALUE;

    private final int wholeRule;
    private final Deadline deadline;
    private final List<Choice> trail = new ArrayList<>();
    private List<Choice> dictated = List.of();
    private boolean isSearching;
    /** The least level among the right operands that have just ended: each could take an operator of that level. */
    private int endedLevel;
    /** Where in the trail an operator loop last chose whether to go on. */
    private int lastOperatorChoice;

    private record Choice(DecisionState state, int alternative, int nextToken) { }

    /** An operator was taken that belongs to the operand before it. */
    private static final class AgainstPrecedence extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    Chooser(Grammar grammar, ATN atn, int wholeRule, Deadline deadline) {
        super(grammar.fileName, grammar.getVocabulary(), List.of(grammar.getRuleNames()), atn, null);
        this.wholeRule = wholeRule;
        this.deadline = deadline;
    }

    ParserRuleContext parseWhole() {
        reset();
        _parentContextStack.clear();
        trail.clear();
        endedLevel = NO_OPERAND;
        return parse(wholeRule);
    }

    /** Two parses count even if their trees look alike. To take an optional EOF and to skip it is one parse. */
    boolean hasTwoTrees(TokenStream tokens) {
        setTokenStream(tokens);
        setBuildParseTree(true);
        getInterpreter().setPredictionMode(PredictionMode.LL);
        isSearching = true;
        Deque<List<Choice>> beginnings = new ArrayDeque<>(List.of(List.of()));
        List<Integer> first = null;
        try {
            while (!beginnings.isEmpty()) {
                dictated = beginnings.pop();
                try {
                    tokens.LT(1);
                    tokens.seek(0);
                    parseWhole();
                    List<Integer> choices = trail.stream().map(Chooser::withoutOptionalEnd).toList();
                    if (first == null) {
                        first = choices;
                    } else if (!choices.equals(first)) {
                        return true;
                    }
                    branch(dictated.size(), beginnings);
                } catch (AgainstPrecedence wrong) {
                    branch(Math.max(dictated.size(), lastOperatorChoice), beginnings);
                } catch (ParseCancellationException syntaxError) {
                    // No parse begins with these choices.
                }
            }
            return false;
        } finally {
            dictated = List.of();
            isSearching = false;
        }
    }

    /** The alternative, or the block's empty one in place of one that is just EOF. */
    private static int withoutOptionalEnd(Choice made) {
        if (made.nextToken() == Token.EOF && made.state() instanceof BlockStartState block
            && onlyEnds(block, made.alternative()) == 1) {
            for (int other = 1; other <= block.getNumberOfTransitions(); other++) {
                if (onlyEnds(block, other) == 0) {
                    return other;
                }
            }
        }
        return made.alternative();
    }

    /** How many EOFs the alternative is, or -1 if it holds anything else. */
    private static int onlyEnds(BlockStartState block, int alternative) {
        int ends = 0;
        ATNState state = block.transition(alternative - 1).target;
        while (state != block.endState) {
            Transition step = state.transition(0);
            boolean isEnd = step.matches(Token.EOF, 0, Integer.MAX_VALUE);
            if (state.getNumberOfTransitions() > 1 || !isEnd && step.getSerializationType() != Transition.EPSILON) {
                return -1;
            }
            ends += isEnd ? 1 : 0;
            state = step.target;
        }
        return ends;
    }

    /** Adds each way to leave the trail at or after a step, but for those that cannot take the next token. */
    private void branch(int from, Deque<List<Choice>> beginnings) {
        for (int step = from; step < trail.size(); step++) {
            Choice made = trail.get(step);
            for (int alternative = 1; alternative <= made.state().getNumberOfTransitions(); alternative++) {
                IntervalSet next = atn.nextTokens(made.state().transition(alternative - 1).target);
                boolean mayFit = next.contains(made.nextToken()) || next.contains(Token.EPSILON);
                if (mayFit && alternative != made.alternative()) {
                    deadline.step();
                    List<Choice> beginning = new ArrayList<>(trail.subList(0, step));
                    beginning.add(new Choice(made.state(), alternative, made.nextToken()));
                    beginnings.push(beginning);
                }
            }
        }
    }

    @Override
    protected int visitDecisionState(DecisionState state) {
        deadline.step();
        if (!isSearching || state.getNumberOfTransitions() == 1) {
            return super.visitDecisionState(state);
        }
        int step = trail.size();
        if (state instanceof StarLoopEntryState loop && loop.isPrecedenceDecision) {
            lastOperatorChoice = step;
        }
        int alternative = step < dictated.size() ? dictated.get(step).alternative() : super.visitDecisionState(state);
        trail.add(new Choice(state, alternative, _input.LA(1)));
        return alternative;
    }

    @Override
    protected void visitState(ATNState state) {
        if (isSearching && state.transition(0) instanceof PrecedencePredicateTransition operator) {
            if (operator.precedence >= endedLevel) {
                throw new AgainstPrecedence();
            }
            endedLevel = NO_OPERAND;
        }
        super.visitState(state);
    }

    @Override
    protected void visitRuleStopState(ATNState state) {
        if (atn.ruleToStartState[state.ruleIndex].isLeftRecursiveRule) {
            // Only right operands have a level; any other use of the rule starts afresh.
            endedLevel = getPrecedence() == 0 ? NO_OPERAND : Math.min(endedLevel, getPrecedence());
        }
        super.visitRuleStopState(state);
    }

    /** The interpreter takes a member of a set as a wildcard, which EOF is not. A generated parser takes it. */
    @Override
    public Token matchWildcard() {
        boolean isInSet = getATNState().transition(0).getSerializationType() == Transition.SET;
        return isInSet && _input.LA(1) == Token.EOF ? match(Token.EOF) : super.matchWildcard();
    }
}
