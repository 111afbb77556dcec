<!-- The compiler embeds these attribute types in each assembly. nanoCLR reads none of them, but they take flash. -->
<linker>
  <assembly fullname="*">
    <type fullname="Microsoft.CodeAnalysis.EmbeddedAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.IsReadOnlyAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.NullableAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.NullableContextAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.RefSafetyRulesAttribute"><attribute internal="RemoveAttributeInstances" /></type>
  </assembly>
</linker>
