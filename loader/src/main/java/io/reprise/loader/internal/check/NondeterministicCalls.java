package io.reprise.loader.internal.check;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The JDK's members that give another answer on another run or machine. */
final class NondeterministicCalls {
    private static final String IDENTITY =
            "depends on an identity hash, which differs on each run; use a symbol, a name or an id, or a LinkedHashMap";

    /** Each is matched against {@code owner.name(descriptor)}, from its start. */
    private static final List<Rule> RULES = List.of(
            new Rule(
                    "reads the system clock, which a replay cannot repeat; use now()",
                    "java/lang/System\\.(nanoTime|currentTimeMillis)\\(",
                    "java/time/[\\w/]+\\.(now|dateNow)\\((?!Ljava/time/Clock;)",
                    "java/time/(Clock|InstantSource)\\.(system|tick[MS])",
                    "java/util/(Date|GregorianCalendar)\\.<init>\\((Ljava/util/\\w+;)*\\)",
                    "java/util/(Gregorian)?Calendar\\.getInstance"),
            new Rule(
                    "is randomness with no seed in the journal; use random()",
                    "java/lang/(Strict)?Math\\.random",
                    "java/util/(Splittable)?Random\\.<init>\\(\\)",
                    "java/security/SecureRandom\\.(<init>|getInstance)",
                    "java/util/concurrent/ThreadLocalRandom\\.current",
                    "java/util/random/RandomGenerator[\\w$]*\\.(getDefault|of)\\(.*Generator;$",
                    "java/util/random/RandomGeneratorFactory\\.create\\(\\)",
                    "java/util/UUID\\.randomUUID",
                    "java/util/Collections\\.shuffle\\(Ljava/util/List;\\)"),
            new Rule(
                    "brings in another thread, whose timing a replay cannot repeat; do the work in a handler, or set a timer",
                    "java/lang/Thread\\.(<init>|startVirtualThread|ofVirtual|ofPlatform)",
                    "java/util/concurrent/Executors\\.new",
                    "java/util/concurrent/(ForkJoinPool|\\w*ThreadPoolExecutor)\\.(<init>|commonPool)",
                    "java/util/concurrent/Complet\\w+\\.\\w+Async",
                    "java/util/Timer\\.<init>",
                    "java/util/[\\w/]+\\.(parallel|parallelStream)\\("),
            new Rule(
                    "reads a file, which the journal does not keep; pass it in with --stream or --arg",
                    "java/nio/file/Files\\.(read|lines|newBufferedReader|newInputStream|newByteChannel|newDirectoryStream"
                            + "|list|walk|find|exists|notExists|is|size|getLastModifiedTime)",
                    "java/io/(FileInputStream|FileReader|RandomAccessFile)\\.<init>",
                    "java/io/File\\.(exists|length|lastModified|list|isFile|isDirectory|canRead)",
                    "java/nio/channels/\\w*FileChannel\\.open",
                    "java/util/(Scanner|zip/ZipFile)\\.<init>\\(L(java/io/File|java/nio/file/Path);",
                    "java/lang/Class(Loader)?\\.get(System)?Resource"),
            new Rule(
                    "reads from outside, which the journal does not keep; send the answer in as a message or a stream",
                    "java/net/\\w*Socket\\.<init>",
                    "java/net/URL\\.(open|getContent)",
                    "java/net/InetAddress\\.get(ByName|AllByName|LocalHost)",
                    "java/net/http/HttpClient\\.(new|send)",
                    "java/nio/channels/\\w*(Socket|Datagram)Channel\\.open",
                    "javax?/sql/\\w+\\.getConnection",
                    "java/lang/(ProcessBuilder\\.start|Runtime\\.exec|System\\.(in$|console))"),
            new Rule(
                    "depends on the machine, which the journal does not keep; use arg(...), or a fixed value",
                    "java/lang/System\\.(getenv|getPropert)",
                    "java/lang/(Integer\\.getInteger|Long\\.getLong|Boolean\\.getBoolean)",
                    "java/lang/Runtime\\.(availableProcessors|\\w+Memory)",
                    "java/time/ZoneId\\.systemDefault",
                    "java/util/TimeZone\\.getDefault"),
            new Rule(
                    "kills the process, with the journal unfinished and no report; use exit()",
                    "java/lang/(System\\.exit|Runtime\\.(exit|halt))\\("),
            new Rule(IDENTITY, "java/lang/System\\.identityHashCode"),
            new Rule(
                    "depends on the garbage collector; use an ordinary map or reference",
                    "java/(util/WeakHashMap|lang/ref/(Weak|Soft)Reference)\\.<init>"),
            new Rule(
                    "may differ in its last digit between machines, and once compiled; use StrictMath.%s",
                    "java/lang/Math\\.(a?sin|a?cos|a?tan|atan2|sinh|cosh|tanh|exp|expm1|log|log10|log1p|pow|cbrt|hypot)\\("));

    private record Rule(String advice, Pattern members) {
        Rule(String advice, String... members) {
            this(advice, Pattern.compile(String.join("|", members)));
        }
    }

    private NondeterministicCalls() {}

    /** What is wrong with using this method or field, if anything is. A field's descriptor is empty. */
    static @Nullable String of(String owner, String name, String descriptor) {
        final String member = owner + '.' + name + descriptor;
        for (Rule rule : RULES) {
            if (rule.members.matcher(member).lookingAt()) {
                return displayName(owner, name) + ' ' + rule.advice.replace("%s", name);
            }
        }
        return null;
    }

    static String identityHash(String owner) {
        return displayName(owner, "hashCode") + ' ' + IDENTITY;
    }

    static String displayName(String owner, String name) {
        final String type = owner.substring(owner.lastIndexOf('/') + 1).replace('$', '.');
        return name.equals("<init>") ? "new " + type : type + '.' + name;
    }
}
