import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import org.apache.jena.atlas.json.JSON;
import org.apache.jena.atlas.json.JsonArray;
import org.apache.jena.atlas.json.JsonObject;
import org.apache.jena.atlas.json.JsonValue;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.query.QueryExecutionFactory;
import org.apache.jena.query.ResultSetFormatter;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.ref.QueryEngineRef;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.Function;
import org.apache.jena.sparql.function.FunctionEnv;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.apache.jena.update.UpdateAction;

/** Reads a JSON list of cases from standard input, and writes the list of what Jena makes of them. */
public class JenaRunner {
    public static void main(String[] arguments) {
        ARQ.init();
        // This engine follows the algebra to the letter. The usual one substitutes where that changes the meaning.
        QueryEngineRef.register();
        FunctionRegistry.get().put("http://example.org/guarded", uri -> new Guarded());
        JsonArray outputs = new JsonArray();
        for (JsonValue each : JSON.parseAny(System.in).getAsArray()) {
            try {
                outputs.add(run(each.getAsObject()));
            } catch (RuntimeException failure) {
                outputs.add("failed: " + failure);
            }
        }
        JSON.write(System.out, outputs);
    }

    /** Gives its argument, or :crash where Jena would end the whole query with an exception. */
    static class Guarded implements Function {
        @Override
        public void build(String uri, ExprList arguments) {}

        @Override
        public NodeValue exec(Binding binding, ExprList arguments, String uri, FunctionEnv environment) {
            try {
                return arguments.get(0).eval(binding, environment);
            } catch (ExprEvalException typeError) {
                throw typeError;
            } catch (RuntimeException crash) {
                return NodeValue.makeNode(NodeFactory.createURI("http://example.org/crash"));
            }
        }
    }

    /** The results of a query as JSON, or the dataset after an update as N-Quads. */
    static String run(JsonObject request) {
        // Unlike the default dataset, this one matches literals by term and not by value.
        Dataset dataset = DatasetFactory.createTxnMem();
        RDFParser.fromString(request.getString("data")).lang(Lang.TRIG).checking(false).parse(dataset);
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        if (request.getBoolean("is_update")) {
            UpdateAction.parseExecute(request.getString("text"), dataset);
            RDFDataMgr.write(output, dataset, Lang.NQUADS);
        } else {
            try (QueryExecution execution = QueryExecutionFactory.create(request.getString("text"), dataset)) {
                ResultSetFormatter.outputAsJSON(output, execution.execSelect());
            }
        }
        return output.toString(StandardCharsets.UTF_8);
    }
}
