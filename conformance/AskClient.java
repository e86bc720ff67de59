import java.io.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.stream.Collectors;
import org.apache.commons.cli.*;
import org.apache.flink.client.cli.*;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.yarn.cli.FlinkYarnSessionCli;

/**
 * Has Flink's client read command lines. Each line of input is tab-separated: "run" or "yarn-session", and the
 * arguments. Each line of output is JSON: the settings that the command line makes, and the words that are left over.
 * With no input it lists the flags of both: the command, the short name, the long name, and how many values it takes.
 */
public class AskClient {
    public static void main(String[] args) throws Exception {
        Configuration base = new Configuration();
        base.setString("jobmanager.rpc.address", "localhost");
        CliFrontend run = new CliFrontend(base, CliFrontend.loadCustomCommandLines(base, "."));
        FlinkYarnSessionCli session = new FlinkYarnSessionCli(base, ".", "", "");
        Options sessionFlags = new Options();
        session.addGeneralOptions(sessionFlags);
        session.addRunOptions(sessionFlags);
        Options runFlags = CliFrontendParser.mergeOptions(CliFrontendParser.getRunCommandOptions(), run.getCustomCommandLineOptions());

        List<String> lines = new BufferedReader(new InputStreamReader(System.in, "UTF-8")).lines().collect(Collectors.toList());
        if (lines.isEmpty()) {
            list("run", runFlags);
            list("yarn-session", sessionFlags);
        }
        for (String line : lines) {
            String[] words = line.split("\t", -1);
            boolean isRun = words[0].equals("run");
            try {
                CommandLine parsed = CliFrontendParser.parse(isRun ? runFlags : sessionFlags, Arrays.copyOfRange(words, 1, words.length), true);
                Object active = isRun ? invoke(run, "validateAndGetActiveCommandLine", parsed) : session;
                Configuration settings = (Configuration) invoke(active, "toConfiguration", parsed);
                System.out.println(AskFlink.json(Map.of("settings", AskFlink.strings(settings), "rest", String.join("\t", parsed.getArgs()))));
            } catch (CliArgsException | InvocationTargetException refusal) {
                System.out.println(AskFlink.json(Map.of("error", "" + Objects.requireNonNullElse(refusal.getCause(), refusal))));
            }
        }
        System.exit(0);
    }

    static void list(String command, Options flags) {
        for (Option flag : flags.getOptions()) {
            String values = flag.hasOptionalArg() ? "?" : flag.getArgs() == Option.UNLIMITED_VALUES ? "*" : "" + Math.max(0, flag.getArgs());
            System.out.println(String.join("\t", command, flag.getOpt(), Objects.toString(flag.getLongOpt(), ""), values));
        }
    }

    /** The methods came with 1.11 and 1.12, and this program also lists the flags of earlier releases. */
    static Object invoke(Object target, String name, CommandLine parsed) throws ReflectiveOperationException {
        return target.getClass().getMethod(name, CommandLine.class).invoke(target, parsed);
    }
}
