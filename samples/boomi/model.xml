<?xml version="1.0" encoding="UTF-8"?>
<mdm:CreateModelRequest xmlns:mdm="http://mdm.api.platform.boomi.com/">
  <mdm:name>Contact</mdm:name>
  <mdm:fields>
    <mdm:field name="name" uniqueId="NAME" type="STRING" required="true" maxLength="60"/>
    <mdm:field name="email" uniqueId="EMAIL" type="STRING" regex="[^@ ]+@[^@ ]+"/>
    <mdm:field name="age" uniqueId="AGE" type="INTEGER"/>
    <mdm:field name="status" uniqueId="STATUS" type="ENUMERATION">
      <mdm:value>Prospect</mdm:value>
      <mdm:value>Active</mdm:value>
      <mdm:value>Closed</mdm:value>
    </mdm:field>
    <mdm:field name="joined" uniqueId="JOINED" type="DATE"/>
    <mdm:fieldGroup name="address" uniqueId="ADDRESS">
      <mdm:field name="postcode" uniqueId="POSTCODE" type="STRING" minLength="5" maxLength="8"/>
    </mdm:fieldGroup>
  </mdm:fields>
  <mdm:dataQualitySteps>
    <mdm:step name="Adult" type="BUSINESS_RULE">
      <mdm:businessRule name="Adult">
        <mdm:inputs>
          <mdm:input key="1" alias="Age" fieldUniqueId="AGE" type="Field"/>
          <mdm:input key="2" alias="Name" fieldUniqueId="NAME" type="Field"/>
        </mdm:inputs>
        <mdm:conditions topLevelOperator="OR">
          <mdm:condition operator="IS_EMPTY">
            <mdm:firstInput type="Field" key="1"/>
          </mdm:condition>
          <mdm:condition operator="GREATER_OR_EQUAL">
            <mdm:firstInput type="Field" key="1"/>
            <mdm:secondInput type="Static" value="18"/>
          </mdm:condition>
        </mdm:conditions>
        <mdm:errorMessage>{2} is only {1}</mdm:errorMessage>
      </mdm:businessRule>
    </mdm:step>
    <mdm:step name="Lasting email" type="BUSINESS_RULE">
      <mdm:businessRule name="Lasting email">
        <mdm:inputs>
          <mdm:input key="1" alias="Parts" type="Function">
            <mdm:function type="StringSplit" splitBy="Delimiter" delimiter="@">
              <mdm:inputs>
                <mdm:input name="Original String" uniqueId="EMAIL" default=""/>
              </mdm:inputs>
              <mdm:outputs>
                <mdm:output name="user"/>
                <mdm:output name="host"/>
              </mdm:outputs>
            </mdm:function>
          </mdm:input>
        </mdm:inputs>
        <mdm:conditions topLevelOperator="AND">
          <mdm:condition operator="NOT_CONTAINS">
            <mdm:firstInput type="Function" key="1" outputFieldName="host"/>
            <mdm:secondInput type="Static" value="mailinator"/>
          </mdm:condition>
        </mdm:conditions>
        <mdm:errorMessage>The email address is a throwaway</mdm:errorMessage>
      </mdm:businessRule>
    </mdm:step>
  </mdm:dataQualitySteps>
  <mdm:tags>
    <mdm:tag name="Senior">
      <mdm:businessRule name="Senior">
        <mdm:inputs>
          <mdm:input key="1" alias="Age" fieldUniqueId="AGE" type="Field"/>
        </mdm:inputs>
        <mdm:conditions topLevelOperator="AND">
          <mdm:condition operator="GREATER_THAN">
            <mdm:firstInput type="Field" key="1"/>
            <mdm:secondInput type="Static" value="64"/>
          </mdm:condition>
        </mdm:conditions>
      </mdm:businessRule>
    </mdm:tag>
  </mdm:tags>
</mdm:CreateModelRequest>
