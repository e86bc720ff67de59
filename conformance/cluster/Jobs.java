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

    static void window() throws Exception {
        TableEnvironment tables = TableEnvironment.create(EnvironmentSettings.inStreamingMode());
        tables.executeSql("CREATE TABLE events (k INT, t TIMESTAMP(3), WATERMARK FOR t AS t)"
            + " WITH ('connector' = 'datagen', 'number-of-rows' = '2000', 'fields.k.min' = '0', 'fields.k.max' = '9')");
        tables.executeSql("CREATE TABLE counts (k INT, n BIGINT) WITH ('connector' = 'blackhole')");
        tables.executeSql("INSERT INTO counts SELECT k, COUNT(*) FROM TABLE(TUMBLE(TABLE events, DESCRIPTOR(t), INTERVAL '1' SECOND))"
            + " GROUP BY k, window_start, window_end").await();
    }
}
