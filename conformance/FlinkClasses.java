import java.io.File;
import java.io.IOException;
import java.lang.reflect.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.zip.*;
import org.apache.flink.configuration.ConfigOption;

/** Flink's own classes on the class path, and the options that they declare. */
final class FlinkClasses {
    interface Visitor {
        /** The bytes are one to a character. */
        void visit(String jar, String path, String bytes);
    }

    static void forEach(Visitor visitor) throws IOException {
        for (String jar : System.getProperty("java.class.path").split(File.pathSeparator)) {
            String name = new File(jar).getName();
            if (!name.startsWith("flink-") || name.startsWith("flink-shaded")) continue;
            try (ZipFile zip = new ZipFile(jar)) {
                for (ZipEntry entry : Collections.list(zip.entries())) {
                    String path = entry.getName();
                    if (!path.endsWith(".class") || !path.contains("org/apache/flink/") || path.contains("/shaded/")) continue;
                    visitor.visit(name, path, new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.ISO_8859_1));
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
                if (field.get(null) != null) options.put(field, (ConfigOption<?>) field.get(null));
            }
            return options;
        } catch (LinkageError | ReflectiveOperationException unloadable) {
            return null;
        }
    }

    /** The class of the option's value, or of its items. Up to 1.9 an option does not know it, but its field does. */
    static Class<?> typeOf(Field field, ConfigOption<?> option) {
        Object type = property(option, "clazz");
        if (type == null && field.getGenericType() instanceof ParameterizedType) {
            type = ((ParameterizedType) field.getGenericType()).getActualTypeArguments()[0];
        }
        return type instanceof Class ? (Class<?>) type : String.class;
    }

    /** Null where this release's options have no such field. */
    static Object property(ConfigOption<?> option, String name) {
        try {
            Field field = ConfigOption.class.getDeclaredField(name);
            field.setAccessible(true);
            return field.get(option);
        } catch (ReflectiveOperationException absent) {
            return null;
        }
    }

    static boolean isDeprecated(Field field) {
        return field.isAnnotationPresent(Deprecated.class) || field.getDeclaringClass().isAnnotationPresent(Deprecated.class);
    }
}
