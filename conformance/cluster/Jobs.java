import java.lang.management.*;
import java.nio.ByteBuffer;
import java.util.*;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;

/** Runs the small jobs that its arguments name, one after another, and prints "FINISHED name" after each. */
public class Jobs {
    public static void main(String[] names) throws Exception {
        for (String name : names) {
            switch (name) {
                case "stream": keyed(RuntimeExecutionMode.STREAMING); break;
                case "batch": keyed(RuntimeExecutionMode.BATCH); break;
                case "window": window(); break;
                case "metaspace": case "direct": case "heap": hungry(name); break;
                default: throw new IllegalArgumentException(name);
            }
            System.out.println("FINISHED " + name);
        }
    }

    /** Its state is a class of the JDK's that only Kryo can serialise, as many a real job's is. */
    static void keyed(RuntimeExecutionMode mode) throws Exception {
        StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
        env.setRuntimeMode(mode);
        env.fromSequence(1, 2000)
            .map(n -> (Object) Arrays.asList(n % 10, n)).returns(TypeInformation.of(Object.class))
            .keyBy(pair -> (Long) ((List<?>) pair).get(0), TypeInformation.of(Long.class))
            .reduce((first, second) -> second)
            .sinkTo(new DiscardingSink<>());
        env.execute(mode.name());
    }

    /** Needs about 200 MiB of one kind of memory at once, and no more. */
    static void hungry(String kind) throws Exception {
        StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
        env.setParallelism(1);
        env.fromSequence(1, 1).map(n -> take(kind)).sinkTo(new DiscardingSink<>());
        env.execute(kind);
    }

    static int take(String kind) throws Exception {
        List<Object> held = new ArrayList<>();
        if (kind.equals("metaspace")) {
            String name = StreamExecutionEnvironment.class.getName();
            byte[] code = Jobs.class.getResourceAsStream("/" + name.replace('.', '/') + ".class").readAllBytes();
            MemoryPoolMXBean pool = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(candidate -> candidate.getName().equals("Metaspace")).findAny().get();
            while (pool.getUsage().getUsed() < 160 << 20) {
                held.add(new ClassLoader(Jobs.class.getClassLoader()) {
                    final Class<?> copy = defineClass(name, code, 0, code.length);
                });
            }
        } else {
            while (held.size() < 800) held.add(kind.equals("direct") ? ByteBuffer.allocateDirect(256 << 10) : new byte[256 << 10]);
        }
        return held.size();
    }

    static void window() throws Exception {
        TableEnvironment tables = TableEnvironment.create(EnvironmentSettings.inStreamingMode());
        tables.executeSql("CREATE TABLE events (k INT, t TIMESTAMP(3), WATERMARK FOR t AS t)"
            + " WITH ('connector' = 'datagen', 'number-of-rows' = '2000', 'fields.k.min' = '0', 'fields.k.max' = '9')");
        tables.executeSql("CREATE TABLE counts (k INT, n BIGINT) WITH ('connector' = 'blackhole')");
        tables.executeSql("INSERT INTO counts SELECT k, COUNT(*) FROM TABLE(TUMBLE(TABLE events, DESCRIPTOR(t), INTERVAL '1' SECOND))"
            + " GROUP BY k, window_start, window_end").await();
    }
}
