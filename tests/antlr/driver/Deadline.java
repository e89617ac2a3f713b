import java.lang.management.ManagementFactory;

/** A limit on the processor time of this thread, so that a busy machine does not change the answers. */
final class Deadline {
    private static final int STEPS_BETWEEN_LOOKS = 4096;
    private static final long NANOSECONDS_IN_MILLISECOND = 1_000_000;

    private long began;
    private long allowed;
    private int steps;

    /** Thrown through ANTLR when the time is over. */
    static final class Passed extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    void begin(long milliseconds) {
        began = now();
        allowed = milliseconds;
    }

    long spent() {
        return now() - began;
    }

    void step() {
        steps++;
        if (steps % STEPS_BETWEEN_LOOKS == 0 && spent() > allowed) {
            throw new Passed();
        }
    }

    private static long now() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / NANOSECONDS_IN_MILLISECOND;
    }
}
