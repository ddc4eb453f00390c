package shop;

public class Cart {
    public int size(String items) {
        if (items == null) {
            System.out.println("empty");
        }
        return items.length();
    }
}
