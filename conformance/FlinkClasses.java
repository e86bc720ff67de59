import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.function.BiConsumer;
import java.util.zip.*;
import org.apache.flink.configuration.ConfigOption;

/** Flink's own classes on the class path, and the options that they declare. */
final class FlinkClasses {
    /** Visits each class file's path and its bytes, one character a byte. */
    static void forEach(BiConsumer<String, String> visit) throws IOException {
        for (String jar : System.getProperty("java.class.path").split(File.pathSeparator)) {
            String name = new File(jar).getName();
            if (!name.startsWith("flink-") || name.startsWith("flink-shaded")) continue;
            try (ZipFile zip = new ZipFile(jar)) {
                for (ZipEntry entry : Collections.list(zip.entries())) {
                    String path = entry.getName();
                    if (!path.endsWith(".class") || !path.contains("org/apache/flink/") || path.contains("/shaded/")) continue;
                    visit.accept(path, new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.ISO_8859_1));
                }
            }
        }
    }

    /** Null if the class cannot be loaded, as when it needs Hadoop or a native library. */
    static Map<Field, ConfigOption<?>> optionsIn(String path, String bytes) {
        Map<Field, ConfigOption<?>> options = new LinkedHashMap<>();
        if (!bytes.contains("Lorg/apache/flink/configuration/ConfigOption;")) return options;
        try {
            String name = path.replace(".class", "").replace('/', '.');
            for (Field field : Class.forName(name, false, ConfigOption.class.getClassLoader()).getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers()) || field.getType() != ConfigOption.class) continue;
                field.setAccessible(true);
                options.put(field, (ConfigOption<?>) field.get(null));
            }
            return options;
        } catch (LinkageError | ReflectiveOperationException unloadable) {
            return null;
        }
    }

    static boolean isDeprecated(Field field) {
        return field.isAnnotationPresent(Deprecated.class) || field.getDeclaringClass().isAnnotationPresent(Deprecated.class);
    }
}
