import java.io.File;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.*;
import java.util.regex.*;
import java.util.zip.*;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.FallbackKey;

/**
 * Lists every ConfigOption in the Flink jars on the class path, as tab-separated rows:
 * "option", key, type, whether deprecated, default, fallback keys in order of precedence (deprecated ones end in "!"),
 * and the declaring class. A row of "unloadable" names a class whose options could not be listed.
 * Rows of "literal" and a string give the dotted string constants, since some keys are read without a ConfigOption.
 */
public class ListOptions {
    static final Pattern DOTTED = Pattern.compile("\u0001\u0000(.)([a-z][\\w-]*(?:\\.[\\w-]+)+)", Pattern.DOTALL);

    public static void main(String[] args) throws Exception {
        Set<String> rows = new TreeSet<>();
        for (String jar : System.getProperty("java.class.path").split(File.pathSeparator)) {
            String name = new File(jar).getName();
            if (!name.startsWith("flink-") || name.startsWith("flink-shaded")) continue;
            try (ZipFile zip = new ZipFile(jar)) {
                for (ZipEntry entry : Collections.list(zip.entries())) {
                    String path = entry.getName();
                    if (!path.endsWith(".class") || !path.contains("org/apache/flink/") || path.contains("/shaded/")) continue;
                    String bytes = new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.ISO_8859_1);
                    if (bytes.contains("Lorg/apache/flink/configuration/ConfigOption;")) addOptions(path, rows);
                    // ConfigConstants is where keys went to die: it names many that nothing reads.
                    if (!path.endsWith("/ConfigConstants.class")) addLiterals(bytes, rows);
                }
            }
        }
        rows.forEach(System.out::println);
        System.exit(0);
    }

    static void addLiterals(String bytes, Set<String> rows) {
        for (Matcher match = DOTTED.matcher(bytes); match.find(); ) {
            int length = match.group(1).charAt(0);
            if (length == match.group(2).length()) rows.add("literal\t" + match.group(2));
        }
    }

    static void addOptions(String path, Set<String> rows) throws Exception {
        try {
            Class<?> owner = Class.forName(path.replace(".class", "").replace('/', '.'), false, ConfigOption.class.getClassLoader());
            for (Field field : owner.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers()) || field.getType() != ConfigOption.class) continue;
                field.setAccessible(true);
                ConfigOption<?> option = (ConfigOption<?>) field.get(null);
                boolean deprecated = field.isAnnotationPresent(Deprecated.class) || owner.isAnnotationPresent(Deprecated.class);
                List<String> fallbacks = new ArrayList<>();
                for (FallbackKey key : option.fallbackKeys()) fallbacks.add(key.getKey() + (key.isDeprecated() ? "!" : ""));
                Object value = option.defaultValue();
                String shown = value instanceof Duration ? "" + ((Duration) value).toMillis() : value instanceof Number ? "" + value : "";
                rows.add(String.join("\t", "option", option.key(), type(field), "" + deprecated, shown, String.join(",", fallbacks), path));
            }
        } catch (LinkageError needsHadoopOrTheLike) {
            rows.add("unloadable\t" + path);
        }
    }

    static String type(Field field) {
        String name = field.getGenericType().getTypeName().replaceFirst("^[^<]*<", "");
        if (!name.startsWith("java.")) return name.contains("MemorySize") ? "memorysize" : "enum";
        return name.replaceFirst("[<>].*", "").replaceFirst(".*\\.", "").toLowerCase(Locale.ROOT);
    }
}
