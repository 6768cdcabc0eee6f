episweep bundles these libraries, each under its own licence.

<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.groupId}:${library.artifactId}:${library.version}
    ${entry.getValue()?join("; ")}
<#if library.url??>
    ${library.url}
</#if>
<#if library.artifactId == "jfreechart">
    Its source is at https://github.com/jfree/jfreechart, under the tag v${library.version}, and in the sources jar of the
    artifact above. It is unchanged but for its package, which is org.episweep.shaded.org.jfree. To use another version,
    install it with Maven, and in episweep's source run: mvn package -DskipTests -Djfreechart.version=VERSION
</#if>

</#list>
<#if dependencyMap?size lt 50>
In the release archive, spark/THIRD-PARTY.txt lists Spark and its libraries in the same way.
</#if>
