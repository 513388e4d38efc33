import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.custom.CustomAnalyzer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.QueryBuilder;

/** Indexes the lines of articles.txt in a folder, and prints the numbers of those that each line of queries.txt finds. */
public class Search {
    static CustomAnalyzer.Builder kuromoji(Path folder) throws IOException {
        return CustomAnalyzer.builder(folder).withTokenizer("japanese", "mode", "search", "userDictionary", "user.csv");
    }

    public static void main(String[] arguments) throws IOException {
        Path folder = Paths.get(arguments[0]);
        Analyzer forQueries = kuromoji(folder).addTokenFilter(
            "synonymGraph", "synonyms", "synonyms.txt", "tokenizerFactory", "org.apache.lucene.analysis.ja.JapaneseTokenizerFactory",
            "tokenizerFactory.mode", "search", "tokenizerFactory.userDictionary", "user.csv").build();
        ByteBuffersDirectory directory = new ByteBuffersDirectory();
        try (IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig(kuromoji(folder).build()))) {
            for (String article : Files.readAllLines(folder.resolve("articles.txt"))) {
                writer.addDocument(List.of(new TextField("text", article, Field.Store.NO)));
            }
        }
        IndexSearcher searcher = new IndexSearcher(DirectoryReader.open(directory));
        for (String words : Files.readAllLines(folder.resolve("queries.txt"))) {
            Query query = new QueryBuilder(forQueries).createPhraseQuery("text", words);
            System.out.println(Arrays.toString(Arrays.stream(searcher.search(query, 99).scoreDocs).mapToInt(hit -> hit.doc).sorted().toArray()));
        }
    }
}
