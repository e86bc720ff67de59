import java.lang.reflect.Field;
import java.time.Duration;
import java.util.*;
import java.util.regex.*;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.FallbackKey;

/**
 * Lists every ConfigOption on the class path, as tab-separated rows: "option", key, type, whether deprecated, default,
 * fallback keys in order of precedence (deprecated ones end in "!"), and the declaring class.
 * A row of "unloadable" names a class whose options could not be listed.
 * Rows of "literal" give the dotted string constants, since some keys are read without a ConfigOption.
 */
public class ListOptions {
    static final Pattern DOTTED = Pattern.compile("\u0001\u0000(.)([a-z][\\w-]*(?:\\.[\\w-]+)+)", Pattern.DOTALL);

    public static void main(String[] args) throws Exception {
        Set<String> rows = new TreeSet<>();
        FlinkClasses.forEach((path, bytes) -> {
            Map<Field, ConfigOption<?>> options = FlinkClasses.optionsIn(path, bytes);
            if (options == null) rows.add("unloadable\t" + path);
            else options.forEach((field, option) -> rows.add(row(field, option, path)));
            // ConfigConstants names many keys that nothing reads.
            if (path.endsWith("/ConfigConstants.class")) return;
            for (Matcher match = DOTTED.matcher(bytes); match.find(); ) {
                if (match.group(1).charAt(0) == match.group(2).length()) rows.add("literal\t" + match.group(2));
            }
        });
        rows.forEach(System.out::println);
        System.exit(0);
    }

    static String row(Field field, ConfigOption<?> option, String path) {
        List<String> fallbacks = new ArrayList<>();
        for (FallbackKey key : option.fallbackKeys()) fallbacks.add(key.getKey() + (key.isDeprecated() ? "!" : ""));
        Object value = option.defaultValue();
        String shown = value instanceof Duration ? "" + ((Duration) value).toMillis() : value instanceof Number ? "" + value : "";
        return String.join("\t", "option", option.key(), type(field), "" + FlinkClasses.isDeprecated(field), shown, String.join(",", fallbacks), path);
    }

    static String type(Field field) {
        String name = field.getGenericType().getTypeName().replaceFirst("^[^<]*<", "");
        if (!name.startsWith("java.")) return name.contains("MemorySize") ? "memorysize" : "enum";
        return name.replaceFirst("[<>].*", "").replaceFirst(".*\\.", "").toLowerCase(Locale.ROOT);
    }
}
