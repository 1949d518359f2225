<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="whole_logarithm" substanceUnits="item">
    <listOfCompartments><compartment id="c" size="1" constant="true"/></listOfCompartments>
    <listOfSpecies>
      <species id="X" compartment="c" initialAmount="1000" hasOnlySubstanceUnits="true"
               boundaryCondition="false" constant="false"/>
      <species id="Y" compartment="c" initialAmount="0" hasOnlySubstanceUnits="true"
               boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters><parameter id="digits" constant="false"/></listOfParameters>
    <listOfRules>
      <assignmentRule variable="digits">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><floor/><apply><log/><ci>X</ci></apply></apply></math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="make" reversible="false">
        <listOfProducts><speciesReference species="Y" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><cn>100</cn><apply><minus/><ci>digits</ci><ci>Y</ci></apply></apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
