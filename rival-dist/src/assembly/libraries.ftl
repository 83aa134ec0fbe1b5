The libraries in lib, with the licences that their poms name. The folders beside this file hold the
licence and notice files that their jars carry.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>

${library.groupId}:${library.artifactId}:${library.version}<#if library.url??>  ${library.url}</#if>
<#list library.licenses as licence>
    ${licence.name}<#if licence.url??>  ${licence.url}</#if>
</#list>
</#list>
