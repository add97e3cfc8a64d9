import { ENUMS } from "../enums";
import { datePickerMembers } from "./dates";
import { element, Item } from "./element";

const Metadata = Object.assign(element("Metadata"), {
  Label: element("Label"),
  Link: element("Link"),
  Separator: element("Separator"),
  TagList: Object.assign(element("TagList"), { Item: element("Tag") }),
});

const Detail = Object.assign(element("Detail"), { Metadata });
const Dropdown = Object.assign(element("Dropdown"), { Item: element("Option"), Section: element("OptionSection") });
const TagPicker = Object.assign(element("TagPicker"), { Item: element("Option") });

const listMembers = {
  Dropdown,
  EmptyView: element("EmptyView"),
  Item: Object.assign(Item, { Detail }),
  Section: element("Section"),
};

export const views = {
  Detail,
  List: Object.assign(element("List"), listMembers),
  Grid: Object.assign(element("Grid"), listMembers, {
    Fit: ENUMS.GridFit,
    Inset: ENUMS.GridInset,
    ItemSize: ENUMS.GridItemSize,
  }),
  Form: Object.assign(element("Form"), {
    Checkbox: element("Checkbox"),
    DatePicker: Object.assign(element("DatePicker"), datePickerMembers),
    Description: element("Description"),
    Dropdown,
    DropdownItem: Dropdown.Item,
    DropdownSection: Dropdown.Section,
    FilePicker: element("FilePicker"),
    LinkAccessory: element("Link"),
    PasswordField: element("PasswordField"),
    Separator: element("Separator"),
    TagPicker,
    TagPickerItem: TagPicker.Item,
    TextArea: element("TextArea"),
    TextField: element("TextField"),
  }),
  MenuBarExtra: Object.assign(element("Menu"), {
    Item: element("MenuItem"),
    Section: element("Section"),
    Separator: element("Separator"),
    Submenu: element("Submenu"),
  }),
};
