import java.lang.reflect.Field;
import java.time.Duration;
import java.util.*;
import java.util.regex.*;
import java.util.stream.Collectors;
import org.apache.flink.configuration.*;

/**
 * Lists every ConfigOption on the class path, as tab-separated rows: "option", key, type, whether deprecated, default,
 * fallback keys in order of precedence (deprecated ones end in "!"), an enum's values, the declaring class and its jar.
 * A row of "unloadable" names a class whose options could not be listed.
 * Rows of "literal" give the dotted string constants, since some keys are read without a ConfigOption.
 */
public class ListOptions {
    static final Pattern DOTTED = Pattern.compile("\u0001\u0000(.)([a-z][\\w-]*(?:\\.[\\w-]+)+)", Pattern.DOTALL);

    public static void main(String[] args) throws Exception {
        Set<String> rows = new TreeSet<>();
        FlinkClasses.forEach((jar, path, bytes) -> {
            Map<Field, ConfigOption<?>> options = FlinkClasses.optionsIn(path, bytes);
            if (options == null) rows.add("unloadable\t" + path);
            else options.forEach((field, option) -> rows.add(String.join("\t", row(field, option), path, jar)));
            // ConfigConstants names many keys that nothing reads.
            if (path.endsWith("/ConfigConstants.class")) return;
            for (Matcher match = DOTTED.matcher(bytes); match.find(); ) {
                if (match.group(1).charAt(0) == match.group(2).length()) rows.add("literal\t" + match.group(2));
            }
        });
        rows.forEach(System.out::println);
        System.exit(0);
    }

    static String row(Field field, ConfigOption<?> option) {
        List<String> fallbacks = new ArrayList<>();
        for (FallbackKey key : option.fallbackKeys()) fallbacks.add(key.getKey() + (key.isDeprecated() ? "!" : ""));
        Class<?> type = FlinkClasses.typeOf(field, option);
        String name = type.isEnum() ? "enum" : type.getSimpleName().toLowerCase(Locale.ROOT);
        String list = Boolean.TRUE.equals(FlinkClasses.property(option, "isList")) ? "[]" : "";
        String values = type.isEnum() ? Arrays.stream(type.getEnumConstants()).map(Object::toString).collect(Collectors.joining("|")) : "";
        String deprecated = "" + FlinkClasses.isDeprecated(field);
        return String.join("\t", "option", option.key(), name + list, deprecated, spell(option.defaultValue()), String.join(" ", fallbacks), values);
    }

    static String spell(Object value) {
        if (value instanceof Duration) return ((Duration) value).getSeconds() < 1L << 40 ? ((Duration) value).toMillis() + " ms" : "";
        if (value instanceof MemorySize) return ((MemorySize) value).getBytes() + " b";
        return value == null || value instanceof List || value instanceof Map ? "" : value.toString().replaceAll("\\s", " ");
    }
}
