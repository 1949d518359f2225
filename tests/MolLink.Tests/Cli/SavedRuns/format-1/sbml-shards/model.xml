<?xml version="1.0" ?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
 <model substanceUnits="item" timeUnits="second" extentUnits="item">
  <listOfCompartments>
   <compartment id="V" size="1" constant="true"/>
  </listOfCompartments>
  <listOfSpecies>
   <species id="L" compartment="V" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
   <species id="P" compartment="V" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
   <species id="E" compartment="V" initialAmount="1000" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
  </listOfSpecies>
  <listOfReactions>
   <reaction id="r" reversible="false">
    <listOfReactants>
     <speciesReference species="L" stoichiometry="1" constant="true"/>
    </listOfReactants>
    <listOfProducts>
     <speciesReference species="P" stoichiometry="1" constant="true"/>
    </listOfProducts>
    <listOfModifiers>
     <modifierSpeciesReference species="E"/>
    </listOfModifiers>
    <kineticLaw>
     <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
       <times/>
       <apply>
        <times/>
        <cn>0.03</cn>
        <ci>L</ci>
       </apply>
       <apply>
        <floor/>
        <apply>
         <log/>
         <ci>E</ci>
        </apply>
       </apply>
      </apply>
     </math>
    </kineticLaw>
   </reaction>
   <reaction id="d" reversible="false">
    <listOfReactants>
     <speciesReference species="E" stoichiometry="1" constant="true"/>
    </listOfReactants>
    <kineticLaw>
     <math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply>
       <times/>
       <cn>1e-12</cn>
       <ci>E</ci>
      </apply>
     </math>
    </kineticLaw>
   </reaction>
  </listOfReactions>
 </model>
</sbml>
